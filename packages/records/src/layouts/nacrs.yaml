name: NACRS (Canada)
checked: >-
  Population Data BC's column names, and the dispositions 01 to 15, against public research code. CIHI's manual could
  not be opened, so the long names, the later dispositions and the ambulance codes are not confirmed.
sources:
  - https://www.popdata.bc.ca/data/health/nacrs
  - Public R that reads Population Data BC's file, and Python that reads Alberta's, seen without the names of their repositories
recognisedBy:
  - [REGDATETIME, VISDISP]
  - [REGDATETIME, LEFTERDATETIME]
  - [Visit Disposition, Date of Registration]
  - [Visit Disposition, Admit via Ambulance]
  - [Date Patient Left ED]
columns:
  arrival: [REGDATETIME, Date of Registration+Registration Time]
  triage: [TRIAGEDATETIME, Triage Date+Triage Time]
  doctor: [ASSESSDATETIME, Date of Physician Initial Assessment+Time of Physician Initial Assessment]
  decision: [DISPDATETIME, Disposition Date+Disposition Time]
  departure: [LEFTERDATETIME, Date Patient Left ED+Time Patient Left ED]
  departureIfEmpty: [DISPDATETIME, Disposition Date+Disposition Time]
  acuity: [TRIAGELEVEL, Triage Level]
  mode: [AMBULANC, Admit via Ambulance]
  outcome: [VISDISP, Visit Disposition]
sites: [HOSP, INST_NUM]
codes:
  - field: mode
    columns: [AMBULANC, Admit via Ambulance]
    unconfirmed:
      ambulance: [A, C, G, W]
      walk-in: [N]
  - field: outcome
    columns: [VISDISP, Visit Disposition]
    meanings:
      discharged: [01, 04, 05, 14, 15]
      left: [02, 03]
      admitted: [06, 07, 12]
      transferred: [08, 09, 13]
      died: [10, 11]
    unconfirmed:
      discharged: [16, 17, 30, 40, 62, 64, 90]
      left: [61, 63]
      died: [71, 72, 73, 74]
