version: 1
name: clinic
parameters:
  consult: { value: 20.06532, typical: 12, min: 5, max: 30 }
  tests: { value: 41.38649, typical: 60, min: 20, max: 120 }
arrivals:
  perHour:
    by: weekday
    values:
      mon-fri: [ 4.4, 3.6, 3.933, 4.333, 4.333, 3.8, 3.467, 4.133, 3.667, 3.733, 4.267, 4.6, 4.267, 4.6, 3.067, 3.8, 3.467, 4.2, 3.467, 3.667, 4, 3.8, 4.333, 4.4 ]
      sat: [ 4.333, 4.667, 3.667, 3, 4.333, 3.667, 4.333, 4, 6, 4.667, 2, 3.667, 4.667, 2.667, 3.333, 4, 1.667, 4.667, 3.667, 3, 2, 3.667, 6.667, 3 ]
      sun: [ 3.667, 4.667, 4, 2.333, 4.333, 4.333, 4.333, 6, 5, 2.667, 4.333, 5.667, 2.667, 6.667, 3, 3.667, 3, 5, 5, 3.333, 1.667, 5.333, 3.667, 5.667 ]
  factor: { by: weekday, values: [ 0.986, 1.084, 0.9441, 0.9965, 0.9895, 1, 1 ] }
patients:
  acuity:
    shares:
      "2":
        by: hour
        values: { 00:00-06:00: 0.3432, 06:00-12:00: 0.2558, 12:00-18:00: 0.2798, 18:00-24:00: 0.3313 }
      "4":
        by: hour
        values: { 00:00-06:00: 0.6568, 06:00-12:00: 0.7442, 12:00-18:00: 0.7202, 18:00-24:00: 0.6687 }
resources:
  doctor: { capacity: 2, priority: acuity }
process:
  - { delay: triage, duration: { exponential: { mean: 6 } } }
  - { delay: triaged, duration: 0, records: triage }
  - { task: consultation, needs: doctor, duration: { exponential: { mean: consult } }, records: doctor }
  - { delay: tests, duration: { gamma: { mean: tests, shape: 4 } } }
