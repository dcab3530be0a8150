name: OMOP CDM
checked: >-
  The visit concepts against public cohort definitions and code. The column names are not confirmed, and the concepts
  of discharged_to_concept_id are not read.
sources:
  - Public cohort definitions and code that list the visit concepts, seen without the names of their repositories
recognisedBy:
  - [visit_concept_id]
  - [visit_detail_concept_id]
columns:
  id: [visit_detail_id, visit_occurrence_id]
  arrival: [visit_detail_start_datetime, visit_start_datetime]
  departure: [visit_detail_end_datetime, visit_end_datetime]
encounters:
  columns: [visit_detail_concept_id, visit_concept_id]
  emergency: [9203]
  withWard: [262]
sites: [care_site_id]
