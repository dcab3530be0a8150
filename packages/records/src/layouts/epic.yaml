name: Epic Clarity
checked: >-
  The names of the _DTTM columns against public code that reads F_ED_ENCOUNTERS. The other names, and that
  EMERGENCY_ADMISSION_DTTM is the rooming, are not confirmed. Each site numbers its own dispositions, so only their
  names are read.
sources:
  - Public R and SQL that read F_ED_ENCOUNTERS, seen without the names of their repositories
recognisedBy:
  - [ADT_ARRIVAL_DTTM]
  - [ADT_ARRIVAL_TIME]
columns:
  id: [PAT_ENC_CSN_ID]
  arrival: [ADT_ARRIVAL_DTTM, ADT_ARRIVAL_TIME]
  roomed: [EMERGENCY_ADMISSION_DTTM]
  decision: [ED_DISPOSITION_DTTM, ED_DISP_TIME]
  departure: [ED_DEPARTURE_DTTM, ED_DEPARTURE_TIME]
