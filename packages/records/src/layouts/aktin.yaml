name: AKTIN (Germany)
checked: Column names and codes against the registry's own code for its monthly report.
sources:
  - github.com/aktin/dwh-query, reports/aktin-monthly/src/main/resources/parse_derive.R
recognisedBy:
  - [aufnahme_ts, entlassung_ts]
columns:
  id: [encounter_id, dokument_id]
  arrival: [aufnahme_ts]
  triage: [triage_ts]
  doctor: [arztkontakt_ts, start_arztkontakt_ts]
  departure: [entlassung_ts]
  acuity: [triage]
  mode: [transportmittel]
  outcome: [entlassung, verbleib]
codes:
  - field: mode
    meanings:
      ambulance: ["AKTIN:TRANSPORT:1", "AKTIN:TRANSPORT:2", "AKTIN:TRANSPORT:3", "AKTIN:TRANSPORT:4"]
      walk-in: ["AKTIN:TRANSPORT:NA"]
      unknown: ["AKTIN:TRANSPORT:OTH"]
  # Newer exports leave out the prefix. NA then means no transport, and not an empty cell.
  - field: mode
    columns: [transportmittel]
    meanings:
      ambulance: [1, 2, 3, 4]
      walk-in: [NA, Ohne]
      unknown: [OTH]
  - field: outcome
    meanings:
      died: ["AKTIN:DISCHARGE:1"]
      discharged: ["AKTIN:DISCHARGE:2", "AKTIN:DISCHARGE:3", "AKTIN:DISCHARGE:4", "AKTIN:DISCHARGE:5"]
      left: ["AKTIN:DISCHARGE:6"]
      admitted: ["AKTIN:TRANSFER:1", "AKTIN:TRANSFER:3", "AKTIN:TRANSFER:5"]
      transferred: ["AKTIN:TRANSFER:2", "AKTIN:TRANSFER:4", "AKTIN:TRANSFER:6"]
      unknown: ["AKTIN:DISCHARGE:OTH", "AKTIN:TRANSFER:OTH"]
  - field: outcome
    columns: [entlassung, verbleib]
    meanings:
      died: ["DISCHARGE:1"]
      discharged: ["DISCHARGE:2", "DISCHARGE:3", "DISCHARGE:4", "DISCHARGE:5"]
      left: ["DISCHARGE:6"]
      admitted: ["TRANSFER:1", "TRANSFER:3", "TRANSFER:5"]
      transferred: ["TRANSFER:2", "TRANSFER:4", "TRANSFER:6"]
      unknown: ["DISCHARGE:OTH", "TRANSFER:OTH"]
