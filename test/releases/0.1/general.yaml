version: 1
name: general
description: A department of which only timestamps are known. Numbers are read from the data; parameters are calibrated.

parameters:
  deferral4: { value: 114.0461, typical: 46.7, min: 5.84, max: 233, scale: log, unit: minutes, description: "How much later than the most urgent a patient is queued, acuity 4" }
  careTeams: { value: 0.8562739, typical: 1.18, min: 0.294, max: 4.71, scale: log, unit: teams, description: Nursing and diagnostic teams on duty }
  triageFactor: { value: 0.8808427, typical: 1, min: 0.5, max: 1.5, scale: log, description: Correction to the observed time to triage }
  preparation2: { value: 3.162412, typical: 4.13, min: 0.276, max: 16.5, scale: log, unit: minutes, description: "Mean time to be ready for a doctor after triage, acuity 2" }
  preparation4: { value: 4.034925, typical: 7.61, min: 0.508, max: 30.5, scale: log, unit: minutes, description: "Mean time to be ready for a doctor after triage, acuity 4" }
  preparationShape: { value: 1.312083, typical: 1.2, min: 0.5, max: 7.2, scale: log, description: Weibull shape of the time to be ready }
  clockEffect: { value: 1.709692, typical: 0.4, min: 0, max: 2, description: How much the time to be ready follows the observed waits through the day }
  consultation: { value: 20.74169, typical: 24.1, min: 6.04, max: 33.8, scale: log, unit: minutes, description: A doctor's mean time per patient }
  care: { value: 1.610785, typical: 6.13, min: 1.53, max: 24.5, scale: log, unit: minutes, description: A care team's mean time per patient }
  restOfStay2: { value: 32.87072, typical: 30.2, min: 7.55, max: 89.5, scale: log, unit: minutes, description: "Mean time for results, treatment and a bed, acuity 2" }
  restOfStay4: { value: 32.85099, typical: 31.4, min: 7.84, max: 93, scale: log, unit: minutes, description: "Mean time for results, treatment and a bed, acuity 4" }
  restShape2: { value: 2.432709, typical: 2.1, min: 1.05, max: 4.2, scale: log, description: "Weibull shape of that time, acuity 2" }
  restShape4: { value: 2.42857, typical: 2.1, min: 1.05, max: 4.2, scale: log, description: "Weibull shape of that time, acuity 4" }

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
  mode: { shares: { ambulance: 0, walk-in: rest } }
  outcome: { shares: { discharged: rest } }

resources:
  doctor:
    capacity: [ 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2 ]
    priority: { by: acuity, values: { "2": arrival, "4": arrival + deferral4 } }
  careTeam: { capacity: careTeams, priority: { by: acuity, values: { "2": arrival, "4": arrival + deferral4 } } }

durations:
  wait for triage:
    weibull:
      mean: { by: acuity, values: { "2": 7.15, "4": 6.88 } }
      shape: { by: acuity, values: { "2": 1.06, "4": 1.14 } }
    factor: triageFactor
  preparation:
    weibull: { mean: { by: acuity, values: { "2": preparation2, "4": preparation4 } }, shape: preparationShape }
    factor:
      - 1.53 ^ clockEffect
      - 1.39 ^ clockEffect
      - 1.33 ^ clockEffect
      - 1.46 ^ clockEffect
      - 1.25 ^ clockEffect
      - 0.871 ^ clockEffect
      - 0.68 ^ clockEffect
      - 0.601 ^ clockEffect
      - 0.659 ^ clockEffect
      - 0.845 ^ clockEffect
      - 1 ^ clockEffect
      - 1.02 ^ clockEffect
      - 1.04 ^ clockEffect
      - 1.1 ^ clockEffect
      - 0.974 ^ clockEffect
      - 0.658 ^ clockEffect
      - 0.609 ^ clockEffect
      - 0.769 ^ clockEffect
      - 0.781 ^ clockEffect
      - 0.761 ^ clockEffect
      - 0.851 ^ clockEffect
      - 1.04 ^ clockEffect
      - 1.21 ^ clockEffect
      - 1.4 ^ clockEffect
  consultation: { exponential: { mean: consultation }, factor: { by: acuity, values: { "2": 0.973, "4": 1.01 } } }
  care: { exponential: { mean: care }, factor: { by: acuity, values: { "2": 0.973, "4": 1.01 } } }
  rest of stay:
    weibull:
      mean: { by: acuity, values: { "2": restOfStay2, "4": restOfStay4 } }
      shape: { by: acuity, values: { "2": restShape2, "4": restShape4 } }

process:
  - choice:
      - share: { by: acuity, values: { "2": 0.0908, "4": 0.0801 } }
        delay: seen at once
        duration: 0
        records: [ triage, doctor ]
      - share: rest
        sequence:
          - chance: { by: acuity, values: { "2": 0.526, "4": 0.561 } }
            sequence:
              - { delay: wait for triage, chance: { by: acuity, values: { "2": 0.859, "4": 0.87 } } }
              - { delay: triage, duration: 0, records: triage }
          - { delay: preparation }
  - { task: consultation, needs: doctor, records: [ triage, doctor ] }
  - { task: care, needs: careTeam }
  - { delay: rest of stay }

objective:
  crowdingEmphasis: 25
