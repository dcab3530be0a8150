name: EDDC (New South Wales)
checked: >-
  The names of the arrival, the modes and the facility, and the wording of the modes of separation, against public
  research code. The other names are not confirmed. Nor are the numeric codes, which are not read.
sources:
  - Public R that reads the linked EDDC file, seen without the name of its repository
recognisedBy:
  - [mode_of_separation, triage_category]
columns:
  arrival: [arrival_date+arrival_time]
  doctor: [first_seen_clinician_date+first_seen_clinician_time]
  decision: [departure_ready_date+departure_ready_time]
  departure: [actual_departure_date+actual_departure_time]
sites: [facility_identifier]
codes:
  - field: outcome
    columns: [mode_of_separation]
    meanings:
      discharged: [Admitted & discharged as inpatient within ED]
