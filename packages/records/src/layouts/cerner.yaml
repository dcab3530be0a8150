name: Cerner FirstNet
checked: >-
  Column names and their meanings against a description of FN_OMF_ENCNTR, apart from ARRIVE_DT_TM. Each site numbers
  its own acuities and dispositions, so only their display names are read.
sources:
  - A public copy of the data model's page for FN_OMF_ENCNTR, seen without the name of its repository
  - Public CCL programs that read TRACKING_CHECKIN
recognisedBy:
  - [CHECKIN_DT_TM, CHECKOUT_DT_TM]
  - [ENCNTR_ID, CHECKOUT_DT_TM]
columns:
  id: [ENCNTR_ID, TRACKING_ID]
  arrival: [ARRIVE_DT_TM, CHECKIN_DT_TM, ARRIVE_REQ_EVT_DT_TM]
  triage: [TRIAGE_COMP_EVT_DT_TM]
  roomed: [BED_ASSIGN_COMP_EVT_DT_TM]
  doctor: [MD_ASSESS_START_EVT_DT_TM]
  decision: [DISPO_REQ_EVT_DT_TM, DISPO_COMP_EVT_DT_TM]
  departure: [CHECKOUT_DT_TM]
sites: [LOC_FACILITY_CD, TRACKING_GROUP_CD]
