version: 1
name: clinic
parameters:
  consult: { value: 20.06532, typical: 12, min: 5, max: 30 }
  tests: { value: 41.38649, typical: 60, min: 20, max: 120 }
arrivals:
  perHour:
    by: weekday
    values:
      mon-fri: [ 4.16, 4.44, 4.24, 4.2, 4, 3.6, 3.2, 3.6, 4, 3.84, 4.04, 4.24, 3.84, 4, 3.12, 4.16, 3.48, 4.6, 3.52, 3.72, 4.44, 4.04, 4, 4.08 ]
      sat: [ 3.8, 4.4, 2.8, 2.6, 4.2, 4.4, 4, 4.2, 5, 3.8, 3, 3.2, 4.2, 3.4, 4, 3.8, 2.8, 4.4, 2.8, 2.8, 2.4, 3.8, 4.6, 3.4 ]
      sun: [ 3.4, 5, 3.4, 3, 4, 3.2, 4.6, 5.4, 4.6, 2.8, 3.4, 4.8, 2.6, 4.2, 3, 3.2, 4, 4.2, 4.4, 4.4, 2, 5, 3.6, 5.8 ]
  factor: { by: weekday, values: [ 0.9814, 1.058, 0.9835, 0.9666, 1.011, 1, 1 ] }
  daySd: 0
  weekSd: 0.0102
patients:
  acuity:
    shares:
      "2":
        by: hour
        values: { 00:00-06:00: 0.3393, 06:00-12:00: 0.2729, 12:00-18:00: 0.2841, 18:00-24:00: 0.3207 }
      "4":
        by: hour
        values: { 00:00-06:00: 0.6607, 06:00-12:00: 0.7271, 12:00-18:00: 0.7159, 18:00-24:00: 0.6793 }
resources:
  doctor: { capacity: 2, priority: acuity }
process:
  - { delay: triage, duration: { exponential: { mean: 6 } } }
  - { delay: triaged, duration: 0, records: triage }
  - { task: consultation, needs: doctor, duration: { exponential: { mean: consult } }, records: doctor }
  - { delay: tests, duration: { gamma: { mean: tests, shape: 4 } } }
