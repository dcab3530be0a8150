name: VEMD (Victoria)
checked: >-
  Column names and the forms of dates against the manual of 1999, and the transport modes against the list of fields
  of 2012. The codes of Departure Status are not confirmed, and are not read.
sources:
  - http://www.dhs.vic.gov.au/ahs/archive/vemd99manual/p1.htm
  - https://docplayer.net/amp/18650997-Victorian-emergency-minimum-dataset-vemd.html
recognisedBy:
  - [Arrival Transport Mode, Departure Status]
  - [Unique Key, First Seen by Doctor Date]
columns:
  id: [Unique Key]
  arrival: [Arrival Date+Arrival Time]
  doctor: [First Seen by Doctor Date+First Seen by Doctor Time]
  decision: [Inpatient Bed Request Date+Inpatient Bed Request Time]
  departure: [Departure Date+Departure Time]
  mode: [Arrival Transport Mode]
sites: [Campus Code]
codes:
  - field: mode
    columns: [Arrival Transport Mode]
    meanings:
      ambulance: [1, 2, 3, 10, 11]
      walk-in: [6, 8, 9, 99]
