# The codes of the FHIR and HL7 v2 readers, which name their columns after the fields.
name: FHIR and HL7 v2
checked: >-
  The modes of arrival against HL7's table 0430, and the numeric dispositions against the US billing codes. FHIR's
  disposition codes against a library's list, without their definitions.
sources:
  - https://usnistgov.github.io/v2plusDemo/vocab/0430-Mode-of-Arrival-Code.html
  - https://docs.oracle.com/health-sciences/health-hdr-81/HDRCL/CL_ENC_DISCHARGE_DISPOSITION_CODE.html
  - The class EncounterDischargeDisposition of the package org.hl7.fhir
recognisedBy: []
codes:
  - field: mode
    columns: [mode]
    meanings:
      ambulance: [A, H]
      walk-in: [C, F, P]
      unknown: [O, U]
  - field: outcome
    columns: [outcome]
    meanings:
      discharged: [home, alt-home, aadvice, long, snf, 01, 03, 04, 06, 07, 08]
      transferred: [other-hcf, hosp, psy, rehab, 02, 05]
      admitted: [09]
      died: [exp, 20]
      unknown: [oth, 30]
