version: 1
name: general
description: A department that is written from a hospital's file. Numbers are read from the data; parameters with bounds are calibrated.

parameters:
  clockEffect: { typical: 0.3, min: 0, max: 2.5, description: "How much of the daily rhythm of the waits is the clock, and not a queue" }
  triageNurses: { typical: 2, min: 1, max: 4, scale: log, unit: nurses, description: Nurses on duty at triage }
  triage: 3.62
  triageFactor: { typical: 0.9, min: 0.18, max: 1.35, scale: log, description: The share of the time to triage that is not a queue }
  deferralFactor: { typical: 1, min: 0.1, max: 10, scale: log, description: "How strictly the urgent go first: a factor on the deferrals" }
  deferral2: 290
  deferral3: 380
  urgentLead: { typical: 300, min: 20, max: 3600, scale: log, unit: minutes, description: How much further acuity 1 and 2 are ahead of the rest in a queue }
  deferral4: 470
  deferral5: 560
  doctors00: { typical: 1, min: 0.25, max: 4, scale: log, unit: doctors, description: Doctors on duty from 00:00 to 04:00 }
  doctors04: { typical: 1, min: 0.25, max: 4, scale: log, unit: doctors, description: Doctors on duty from 04:00 to 08:00 }
  doctors08: { typical: 1.26, min: 0.316, max: 5.06, scale: log, unit: doctors, description: Doctors on duty from 08:00 to 12:00 }
  doctors12: { typical: 1.71, min: 0.429, max: 6.86, scale: log, unit: doctors, description: Doctors on duty from 12:00 to 16:00 }
  doctors16: { typical: 1.73, min: 0.432, max: 6.9, scale: log, unit: doctors, description: Doctors on duty from 16:00 to 20:00 }
  doctors20: { typical: 1.5, min: 0.376, max: 6.01, scale: log, unit: doctors, description: Doctors on duty from 20:00 to 00:00 }
  care: 11.3
  careTeams: { typical: 1.76, min: 0.706, max: 3.53, scale: log, unit: teams, description: Nursing and diagnostic teams on duty }
  consultation: { typical: 11.9, min: 2.97, max: 23.8, scale: log, unit: minutes, description: A doctor's mean time for the first consultation }
  review: { typical: 5.1, min: 0.849, max: 15.3, scale: log, unit: minutes, description: A doctor's mean time to review the results and decide }
  hurry: { typical: 0.05, min: 0, max: 0.8, description: "How much faster doctors work when their queue is very long, as a share" }
  beds: { typical: 15, min: 14, max: 23, unit: beds, description: Beds, integer: true }
  cleaning: { typical: 10, min: 0, max: 80, unit: minutes, description: Mean time for which a bed stays empty between two patients }
  rooming: { typical: 3.43, min: 0.429, max: 10.3, scale: log, unit: minutes, description: Mean time to be taken to a free bed }
  preparationFactor: { typical: 1, min: 0.2, max: 2.5, scale: log, description: A factor on the time to be ready for a doctor }
  preparation1: 5.9
  preparation2: 5.61
  preparation3: 5.61
  preparation4: 5.53
  preparation5: 5.3
  preparationShape: { typical: 1.2, min: 0.5, max: 6, scale: log, description: Weibull shape of the time to be ready }
  restAdjustment: { typical: 0, min: -39.63, max: 39.63, unit: minutes, description: "Added to the rest of the stay, to make up for more or less time with staff" }
  restOfStay1: 170
  restOfStay2: 132
  restOfStay3: 100
  restOfStay4: 50.7
  restOfStay5: 29.8
  restShape1: 1.7
  restShape2: 1.7
  restShape3: 2.1
  restShape4: 1.7
  restShape5: 2.1
  boardingLevel: 1
  patience: { typical: 717, min: 179, max: 2870, scale: log, unit: minutes, description: Weibull scale of how long a patient waits before leaving }

dayFactors:
  hospitalFullness: { sd: 0, persistence: 0 }

arrivals:
  perHour:
    by: weekday
    values:
      mon-fri: [ 1.667, 1.55, 1.767, 1.683, 1.35, 1.8, 1.55, 1.783, 1.717, 4.467, 4.417, 4.6, 4.633, 4.517, 4.3, 5, 4.333, 4.35, 4.75, 4.7, 4.917, 4.483, 1.667, 1.533 ]
      sat: [ 2.333, 1.167, 1.25, 1.667, 2.083, 2.083, 1.583, 1.583, 1.667, 4.583, 5.167, 3.917, 5.417, 5.583, 4.583, 4.833, 3.833, 4.75, 4.25, 5, 4.917, 4.167, 1.5, 1.833 ]
      sun: [ 2.167, 1.417, 1.167, 1.667, 1.5, 1.25, 2.167, 1.917, 1.25, 3.917, 4.583, 4.833, 4.5, 4.75, 4.25, 5.333, 4.75, 4.583, 4.667, 4.417, 3.833, 4.667, 1.25, 0.9167 ]
  factor: { by: weekday, values: [ 0.9824, 1.063, 0.9942, 0.9544, 1.006, 1, 1 ] }
  daySd: 0.0649
  weekSd: 0.0375
  replayed: [ outcome ]

patients:
  acuity:
    shares:
      "1":
        by: hour
        values: { 00:00-06:00: 0.023, 06:00-12:00: 0.02311, 12:00-18:00: 0.03328, 18:00-24:00: 0.02143 }
      "2":
        by: hour
        values: { 00:00-06:00: 0.1634, 06:00-12:00: 0.1457, 12:00-18:00: 0.1543, 18:00-24:00: 0.1467 }
      "3":
        by: hour
        values: { 00:00-06:00: 0.4153, 06:00-12:00: 0.4172, 12:00-18:00: 0.4222, 18:00-24:00: 0.4126 }
      "4":
        by: hour
        values: { 00:00-06:00: 0.2918, 06:00-12:00: 0.3209, 12:00-18:00: 0.2999, 18:00-24:00: 0.3165 }
      "5":
        by: hour
        values: { 00:00-06:00: 0.1065, 06:00-12:00: 0.09307, 12:00-18:00: 0.09032, 18:00-24:00: 0.1027 }
  mode: { shares: { ambulance: 0, walk-in: rest } }
  entry: { shares: { at once: 0, usual: rest } }
  toTriage:
    shares:
      at once: { by: acuity, values: { "1": 0.0292, "2": 0.0233, "3": 0.0254, "4": 0.0249, "5": 0.0334 } }
      later: rest
  area: { shares: { main: 1, minors: rest } }
  course:
    shares: { usual: rest, brief: 0, long: { by: acuity, values: { "1": 0, "2": 0, "3": 0.4, "4": 0, "5": 0 } } }
  outcome:
    shares:
      discharged: rest
      admitted: { by: acuity, values: { "1": 0.708, "2": 0.445, "3": 0.248, "4": 0.0517, "5": 0.0197 } }
  byOutcome:
    by: outcome
    values:
      discharged: 1
      admitted: { by: acuity, values: { "1": 0.957, "2": 1.04, "3": 0.97, "4": 0.968, "5": 1 } }
      other: 1
  byHour:
    - 1 ^ clockEffect
    - 0.992 ^ clockEffect
    - 0.974 ^ clockEffect
    - 0.98 ^ clockEffect
    - 1.01 ^ clockEffect
    - 1.02 ^ clockEffect
    - 0.998 ^ clockEffect
    - 0.974 ^ clockEffect
    - 0.965 ^ clockEffect
    - 0.993 ^ clockEffect
    - 1 ^ clockEffect
    - 0.994 ^ clockEffect
    - 0.989 ^ clockEffect
    - 1 ^ clockEffect
    - 1.01 ^ clockEffect
    - 1.01 ^ clockEffect
    - 0.991 ^ clockEffect
    - 0.982 ^ clockEffect
    - 0.991 ^ clockEffect
    - 1 ^ clockEffect
    - 1.02 ^ clockEffect
    - 1.04 ^ clockEffect
    - 1.03 ^ clockEffect
    - 0.997 ^ clockEffect
  byWeekday: { by: weekday, values: [ 0.999, 1, 1, 0.996, 1, 1, 0.999 ] }

resources:
  triageNurse: { capacity: triageNurses, overflow: toTriage == 'at once' }
  doctor:
    capacity:
      by: hour
      values:
        00:00-04:00: doctors00
        04:00-08:00: doctors04
        08:00-12:00: doctors08
        12:00-16:00: doctors12
        16:00-20:00: doctors16
        20:00-00:00: doctors20
    priority:
      by: acuity
      values:
        "1": arrival
        "2": arrival + deferral2 * deferralFactor
        "3": arrival + deferral3 * deferralFactor + urgentLead
        "4": arrival + deferral4 * deferralFactor + urgentLead
        "5": arrival + deferral5 * deferralFactor + urgentLead
  careTeam: { capacity: careTeams, priority: arrival }
  bed:
    kind: room
    capacity: beds
    priority:
      by: acuity
      values:
        "1": arrival
        "2": arrival + deferral2 * deferralFactor
        "3": arrival + deferral3 * deferralFactor + urgentLead
        "4": arrival + deferral4 * deferralFactor + urgentLead
        "5": arrival + deferral5 * deferralFactor + urgentLead
    overflow: acuity == 1 or entry == 'at once'
  chair: { kind: room, capacity: 10000 }

durations:
  triage:
    lognormal: { mean: triage, sd: 0.6 * triage }
    factor: { by: acuity, values: { "1": 0.868, "2": 0.907, "3": 0.989, "4": 1, "5": 1 } }
  wait for triage:
    weibull:
      mean: { by: acuity, values: { "1": 5.1, "2": 5.08, "3": 5.17, "4": 5.16, "5": 5.19 } }
      shape: { by: acuity, values: { "1": 2, "2": 1.9, "3": 1.85, "4": 1.95, "5": 1.89 } }
    factor: triageFactor
  consultation:
    lognormal: { mean: consultation, sd: 0.6 * consultation }
    factor:
      by: acuity
      values:
        "1": 1.48 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 2.6))
        "2": 1.29 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 2.6))
        "3": 1.12 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 2.6))
        "4": 0.782 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 2.6))
        "5": 0.6 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 2.6))
  care:
    exponential: { mean: care }
    factor: { by: acuity, values: { "1": 1.48, "2": 1.29, "3": 1.12, "4": 0.782, "5": 0.6 } }
  review:
    lognormal: { mean: review, sd: 0.6 * review }
    factor:
      by: acuity
      values:
        "1": 1.48 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 2.6))
        "2": 1.29 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 2.6))
        "3": 1.12 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 2.6))
        "4": 0.782 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 2.6))
        "5": 0.6 / (1 + hurry * waiting(doctor) / (waiting(doctor) + 2.6))
  cleaning: { fixed: cleaning }
  rooming:
    lognormal: { mean: rooming, sd: 0.6 * rooming }
    factor: { by: acuity, values: { "1": 0.891, "2": 0.931, "3": 1.02, "4": 1.08, "5": 1.08 } }
  preparation:
    weibull:
      mean:
        by: acuity
        values:
          "1": preparation1 * preparationFactor
          "2": preparation2 * preparationFactor
          "3": preparation3 * preparationFactor
          "4": preparation4 * preparationFactor
          "5": preparation5 * preparationFactor
      shape: preparationShape
    factor:
      - 1.03 ^ clockEffect
      - 1.03 ^ clockEffect
      - 1.03 ^ clockEffect
      - 1.04 ^ clockEffect
      - 1.03 ^ clockEffect
      - 1.01 ^ clockEffect
      - 0.986 ^ clockEffect
      - 0.975 ^ clockEffect
      - 0.989 ^ clockEffect
      - 0.985 ^ clockEffect
      - 0.96 ^ clockEffect
      - 0.965 ^ clockEffect
      - 0.989 ^ clockEffect
      - 0.984 ^ clockEffect
      - 0.973 ^ clockEffect
      - 0.996 ^ clockEffect
      - 1.02 ^ clockEffect
      - 1.01 ^ clockEffect
      - 0.995 ^ clockEffect
      - 1.01 ^ clockEffect
      - 1.02 ^ clockEffect
      - 1.02 ^ clockEffect
      - 1.01 ^ clockEffect
      - 1.02 ^ clockEffect
  rest of stay:
    weibull:
      mean:
        by: course
        values:
          brief: 0
          usual:
            by: acuity
            values:
              "1": 1 * max(0, restOfStay1 + 1.48 * restAdjustment)
              "2": 1 * max(0, restOfStay2 + 1.29 * restAdjustment)
              "3": 0.714 * max(0, restOfStay3 + 1.12 * restAdjustment)
              "4": 1 * max(0, restOfStay4 + 0.782 * restAdjustment)
              "5": 1 * max(0, restOfStay5 + 0.6 * restAdjustment)
          long:
            by: acuity
            values:
              "1": 1 * max(0, restOfStay1 + 1.48 * restAdjustment)
              "2": 1 * max(0, restOfStay2 + 1.29 * restAdjustment)
              "3": 1.43 * max(0, restOfStay3 + 1.12 * restAdjustment)
              "4": 1 * max(0, restOfStay4 + 0.782 * restAdjustment)
              "5": 1 * max(0, restOfStay5 + 0.6 * restAdjustment)
      shape:
        by: acuity
        values: { "1": restShape1, "2": restShape2, "3": restShape3, "4": restShape4, "5": restShape5 }
    factor: byHour * byWeekday * byOutcome
  boarding:
    empirical:
      shares: [ 0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.96, 0.98, 0.99, 0.995, 0.999, 1 ]
      minutes: [ 8.327, 53.35, 84.63, 130.8, 174.2, 215.4, 259.5, 308.5, 374.8, 456, 518.7, 593.3, 646.6, 761.8, 877.8, 968.3, 1234, 1403, 1456 ]
      scale:
        - 1.04 * boardingLevel * hospitalFullness
        - 0.999 * boardingLevel * hospitalFullness
        - 0.954 * boardingLevel * hospitalFullness
        - 0.984 * boardingLevel * hospitalFullness
        - 1.03 * boardingLevel * hospitalFullness
        - 0.946 * boardingLevel * hospitalFullness
        - 0.888 * boardingLevel * hospitalFullness
        - 0.968 * boardingLevel * hospitalFullness
        - 0.983 * boardingLevel * hospitalFullness
        - 0.974 * boardingLevel * hospitalFullness
        - 0.992 * boardingLevel * hospitalFullness
        - 0.954 * boardingLevel * hospitalFullness
        - 0.971 * boardingLevel * hospitalFullness
        - 1.03 * boardingLevel * hospitalFullness
        - 1.02 * boardingLevel * hospitalFullness
        - 1.02 * boardingLevel * hospitalFullness
        - 1.08 * boardingLevel * hospitalFullness
        - 1.08 * boardingLevel * hospitalFullness
        - 1.06 * boardingLevel * hospitalFullness
        - 1.01 * boardingLevel * hospitalFullness
        - 0.959 * boardingLevel * hospitalFullness
        - 0.941 * boardingLevel * hospitalFullness
        - 0.966 * boardingLevel * hospitalFullness
        - 1.01 * boardingLevel * hospitalFullness
    recorded: [ decision, departure ]
  discharge:
    empirical:
      shares: [ 0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.96, 0.98, 0.99, 0.995, 0.999, 1 ]
      minutes: [ 0.3015, 4.847, 6.526, 8.967, 11.11, 13.53, 15.87, 18.34, 21.45, 25.43, 28.01, 31.4, 34.47, 39.03, 44.13, 48.3, 52.74, 64.15, 81.25 ]
  patience:
    weibull: { scale: patience, shape: 1.8 }
    factor: { by: acuity, values: { "1": 1, "2": 1, "3": 1.09, "4": 0.99, "5": 0.943 } }

process:
  - when: entry == 'usual'
    sequence:
      - leaveAfter: patience
        when: { by: acuity, values: { "1": false, "2": false, "3": true, "4": true, "5": true } }
        until: roomed
      - chance: 1
        sequence:
          - { when: toTriage == 'later', delay: wait for triage }
          - { task: triage, needs: triageNurse, records: triage }
      - { delay: rooming, when: area == 'main' }
  - name: wait for a bed
    hold: { by: area, values: { main: bed, other: chair } }
    sequence:
      - when: entry == 'at once'
        choice:
          - delay: seen at once
            duration: 0
            when: area == 'main'
            records: [ roomed, triage, doctor ]
          - { when: true, delay: seen at once, duration: 0, records: [ triage, doctor ] }
      - when: entry == 'usual'
        choice:
          - { delay: preparation, when: area == 'main', records: [ roomed ] }
          - { when: true, delay: preparation }
      - { task: consultation, needs: doctor, records: [ triage, doctor ] }
      - { task: care, needs: careTeam }
      - { delay: rest of stay }
      - { task: review, needs: doctor, priority: arrival + urgentLead / 2 }
      - choice:
          - when: outcome == 'admitted' or outcome == 'transferred'
            delay: boarding
            records: decision
          - { delay: discharge, records: decision }
  - { task: cleaning, needs: bed, when: area == 'main', background: true, priority: -1000000000 }

objective:
  defaultTargets: all
  crowdingEmphasis: 25
  queueEmphasis: 9
