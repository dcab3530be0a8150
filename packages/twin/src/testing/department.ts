import { parseModel } from "@edtwin/sim";
import { sampleOf } from "../../../sim/src/testing/sample.ts";

/** A synthetic department that records every timestamp. As it stands, it is short of beds and of nothing else. */
export const DEPARTMENT = parseModel(`version: 1
name: department
parameters: { beds: 15, doctors: 5, nurses: 30, volume: 1 }
arrivals:
  perHour: { by: hour, values: { 09:00-22:00: 4.5, other: 1.6 } }
  factor: volume
  daySd: 0.08
patients:
  acuity: { shares: { 1: 0.03, 2: 0.15, 3: 0.42, 4: 0.3, 5: rest } }
  outcome: { shares: { admitted: { by: acuity, values: [0.7, 0.45, 0.25, 0.05, 0.02] }, discharged: rest } }
resources:
  bed: { kind: room, capacity: beds, priority: arrival + 100 * acuity }
  doctor: { capacity: doctors, priority: acuity }
  nurse: { capacity: nurses }
durations:
  boarding: { gamma: { mean: 300, shape: 2 } }
process:
  - { leaveAfter: { weibull: { scale: 600, shape: 2 } }, when: acuity >= 3, until: roomed }
  - { delay: registration, duration: { gamma: { mean: 5, shape: 3 } } }
  - { delay: triage, duration: { gamma: { mean: 6, shape: 4 } }, records: triage }
  - hold: bed
    sequence:
      - { delay: settling, duration: { gamma: { mean: 8, shape: 3 } }, records: roomed }
      - { task: examination, needs: doctor, duration: { gamma: { mean: 22, shape: 3 } }, records: doctor }
      - { delay: results, duration: { gamma: { mean: { by: acuity, values: [180, 150, 110, 50, 25] }, shape: 3 } } }
      - choice:
          - { when: outcome == 'admitted', delay: boarding, records: decision }
          - sequence:
              - { delay: decided, duration: 0, records: decision }
              - { task: paperwork, needs: nurse, duration: { gamma: { mean: 18, shape: 3 } } }
`);

export const departmentVisits = ({ days = 84, seed = 5, ...parameters } = {}, change = undefined) =>
  sampleOf(DEPARTMENT, { parameters, days, seed }, change);

/** What release 0.1 could read. */
export const withFewColumns = (visit) => ({ ...visit, roomed: Number.NaN, decision: Number.NaN });
