version: 1
name: general
description: A department that is written from a hospital's file. Numbers are read from the data; parameters with bounds are calibrated.

parameters:
  clockEffect: { value: 0.3166532, typical: 0.3, min: 0, max: 2.5, description: "How much of the daily rhythm of the waits is the clock, and not a queue" }
  triageNurses: { value: 2.029706, typical: 2, min: 1, max: 4, scale: log, unit: nurses, description: Nurses on duty at triage }
  triage: 2.8
  triageFactor: { value: 0.9289974, typical: 0.9, min: 0.18, max: 1.35, scale: log, description: The share of the time to triage that is not a queue }
  deferralFactor: { value: 1, typical: 1, min: 0.1, max: 10, scale: log, description: "How strictly the urgent go first: a factor on the deferrals" }
  deferral4: 180
  urgentLead: { value: 268.9645, typical: 300, min: 20, max: 3600, scale: log, unit: minutes, description: How much further acuity 1 and 2 are ahead of the rest in a queue }
  care: 6.13
  careTeams: { value: 1.203438, typical: 1.13, min: 0.452, max: 2.26, scale: log, unit: teams, description: Nursing and diagnostic teams on duty }
  consultation: { value: 15.93471, typical: 14.8, min: 3.7, max: 29.6, scale: log, unit: minutes, description: A doctor's mean time for the first consultation }
  review: { value: 6.098368, typical: 6.34, min: 1.06, max: 19, scale: log, unit: minutes, description: A doctor's mean time to review the results and decide }
  hurry: { value: 0.0559507, typical: 0.05, min: 0, max: 0.8, description: "How much faster doctors work when their queue is very long, as a share" }
  minorsInBeds: { value: 1, typical: 1, min: 0, max: 1, description: The share of acuity 4 and 5 that needs a bed }
  beds: { value: 19, typical: 19, min: 4, max: 19, unit: beds, description: Beds, integer: true }
  preparationFactor: { value: 1.08047, typical: 1, min: 0.2, max: 2.5, scale: log, description: A factor on the time to be ready for a doctor }
  preparation2: 0.5
  preparation4: 1.56
  preparationShape: { value: 1.159733, typical: 1.2, min: 0.5, max: 6, scale: log, description: Weibull shape of the time to be ready }
  restAdjustment: { value: -5.521531, typical: 0, min: -33.38, max: 33.38, unit: minutes, description: "Added to the rest of the stay, to make up for more or less time with staff" }
  restOfStay2: 32.8
  restOfStay4: 34.5
  restShape2: 1.35
  restShape4: 1.35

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
  mode: { shares: { ambulance: 0, walk-in: rest } }
  entry: { shares: { at once: { by: acuity, values: { "2": 0.0908, "4": 0.0801 } }, usual: rest } }
  toTriage: { shares: { at once: { by: acuity, values: { "2": 0.141, "4": 0.13 } }, later: rest } }
  area: { shares: { main: { by: acuity, values: { "2": 1, "4": minorsInBeds } }, minors: rest } }
  course: { shares: { usual: rest, brief: { by: acuity, values: { "2": 0.07, "4": 0 } }, long: 0 } }
  outcome: { shares: { discharged: rest } }
  byHour:
    - 1.03 ^ clockEffect
    - 0.995 ^ clockEffect
    - 0.996 ^ clockEffect
    - 1.02 ^ clockEffect
    - 1 ^ clockEffect
    - 0.996 ^ clockEffect
    - 1 ^ clockEffect
    - 0.984 ^ clockEffect
    - 0.968 ^ clockEffect
    - 0.984 ^ clockEffect
    - 0.988 ^ clockEffect
    - 1 ^ clockEffect
    - 1.05 ^ clockEffect
    - 1.05 ^ clockEffect
    - 0.994 ^ clockEffect
    - 0.977 ^ clockEffect
    - 0.984 ^ clockEffect
    - 0.962 ^ clockEffect
    - 0.933 ^ clockEffect
    - 0.957 ^ clockEffect
    - 0.999 ^ clockEffect
    - 1.02 ^ clockEffect
    - 1.04 ^ clockEffect
    - 1.05 ^ clockEffect
  byWeekday: { by: weekday, values: [ 1, 1, 1, 1, 1, 1, 1 ] }

resources:
  triageNurse: { capacity: triageNurses, overflow: toTriage == 'at once' }
  doctor:
    capacity: 2
    priority: { by: acuity, values: { "2": arrival, "4": arrival + deferral4 * deferralFactor + urgentLead } }
  careTeam: { capacity: careTeams, priority: arrival }
  bed:
    kind: room
    capacity: beds
    priority: { by: acuity, values: { "2": arrival, "4": arrival + deferral4 * deferralFactor + urgentLead } }
    overflow: entry == 'at once'
  chair: { kind: room, capacity: 10000 }

durations:
  triage: { lognormal: { mean: triage, sd: 0.6 * triage }, factor: { by: acuity, values: { "2": 0.74, "4": 1 } } }
  wait for triage:
    weibull:
      mean: { by: acuity, values: { "2": 7.15, "4": 6.88 } }
      shape: { by: acuity, values: { "2": 1.06, "4": 1.14 } }
    factor: triageFactor
  consultation:
    lognormal: { mean: consultation, sd: 0.6 * consultation }
    factor:
      by: acuity
      values:
        "2": 0.984 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 4))
        "4": 1.01 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 4))
  care: { exponential: { mean: care }, factor: { by: acuity, values: { "2": 0.984, "4": 1.01 } } }
  review:
    lognormal: { mean: review, sd: 0.6 * review }
    factor:
      by: acuity
      values:
        "2": 0.984 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 4))
        "4": 1.01 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 4))
  preparation:
    weibull:
      mean:
        by: acuity
        values: { "2": preparation2 * preparationFactor, "4": preparation4 * preparationFactor }
      shape: preparationShape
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
  rest of stay:
    weibull:
      mean:
        by: course
        values:
          brief: 0
          usual:
            by: acuity
            values:
              "2": 1.08 * max(0, restOfStay2 + 0.984 * restAdjustment)
              "4": 1 * max(0, restOfStay4 + 1.01 * restAdjustment)
          long:
            by: acuity
            values:
              "2": 1.08 * max(0, restOfStay2 + 0.984 * restAdjustment)
              "4": 1 * max(0, restOfStay4 + 1.01 * restAdjustment)
      shape: { by: acuity, values: { "2": restShape2, "4": restShape4 } }
    factor: byHour * byWeekday
  boarding: 0

process:
  - when: entry == 'usual'
    sequence:
      - chance: { by: acuity, values: { "2": 0.526, "4": 0.561 } }
        sequence:
          - { when: toTriage == 'later', delay: wait for triage }
          - { task: triage, needs: triageNurse, records: triage }
  - name: wait for a bed
    hold: { by: area, values: { main: bed, other: chair } }
    sequence:
      - { when: entry == 'at once', delay: seen at once, duration: 0, records: [ triage, doctor ] }
      - { when: entry == 'usual', delay: preparation }
      - { task: consultation, needs: doctor, records: [ triage, doctor ] }
      - { task: care, needs: careTeam }
      - { delay: rest of stay }
      - { task: review, needs: doctor, priority: arrival + urgentLead / 2 }
      - { when: outcome == 'admitted' or outcome == 'transferred', delay: boarding }

objective:
  defaultTargets: all
  crowdingEmphasis: 25
  queueEmphasis: 9
