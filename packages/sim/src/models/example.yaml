version: 1
name: example
description: >-
  A synthetic department with 120 arrivals a day. It is short of beds, because admitted patients keep theirs until a
  ward takes them.

parameters:
  consultation: { typical: 17, min: 8, max: 30, unit: minutes, description: Mean first contact at acuity 3 }
  tests: { typical: 95, min: 40, max: 180, unit: minutes, description: Mean time for tests at acuity 3 }
  boarding: { typical: 200, min: 60, max: 300, unit: minutes, description: Mean wait for a ward by day }

dayFactors:
  wardsFull: { sd: 0.2, persistence: 0.5 }

arrivals:
  perHour: [3, 2.5, 2, 2, 1.5, 1.5, 2, 3, 5, 7, 8, 8, 7.5, 7, 7, 6.5, 6.5, 7, 7, 6.5, 6, 5.5, 4.5, 3.5]
  factor: { by: weekday, values: { mon: 1.1, tue-fri: 1, sat-sun: 0.95 } }

patients:
  acuity: { shares: { 1: 0.02, 2: 0.16, 3: 0.42, 4: 0.32, 5: 0.08 } }
  outcome:
    shares:
      admitted: { by: acuity, values: [0.85, 0.55, 0.3, 0.07, 0.02] }
      discharged: rest

resources:
  triageNurse: { capacity: { by: hour, values: { 08:00-22:00: 2, other: 1 } } }
  bed: { kind: room, capacity: 22, priority: acuity, overflow: acuity == 1 }
  doctor: { capacity: { by: hour, values: { 00:00-08:00: 2, other: 4 } }, priority: acuity }

durations:
  triage: { lognormal: { mean: 6, sd: 3 } }
  settling in: { gamma: { mean: 6, shape: 2 } }
  consultation:
    gamma: { mean: consultation, shape: 4 }
    factor: { by: acuity, values: [2, 1.4, 1, 0.75, 0.6] }
  tests:
    gamma: { mean: tests, shape: 2.5 }
    factor: { by: acuity, values: [1.1, 1.2, 1, 0.45, 0.2] }
  review: { gamma: { mean: 7, shape: 3 } }
  boarding:
    lognormal: { mean: boarding, sd: 0.8 * boarding }
    factor: { by: hour, values: { 20:00-06:00: 1.4 * wardsFull, other: wardsFull } }
  discharge: { gamma: { mean: 18, shape: 2 } }

process:
  - { task: triage, needs: triageNurse, records: triage }
  - name: in a bed
    hold: bed
    records: roomed
    sequence:
      - { delay: settling in }
      - { task: consultation, needs: doctor, records: doctor }
      - { delay: tests }
      - { task: review, needs: doctor }
      - choice:
          - { when: outcome == 'admitted', delay: boarding, records: decision }
          - { when: true, delay: discharge, records: decision }
