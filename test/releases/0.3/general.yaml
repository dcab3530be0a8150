version: 1
name: general
description: A department that is written from a hospital's file. Numbers are read from the data; parameters with bounds are calibrated.

parameters:
  clockEffect: { value: 0.8278203, typical: 0.3, min: 0, max: 2.5, description: "How much of the daily rhythm of the waits is the clock, and not a queue" }
  deferralFactor: { value: 0.998369, typical: 1, min: 0.1, max: 10, scale: log, description: "How strictly the urgent go first: a factor on the deferrals" }
  deferral4: 180
  urgentLead: { value: 196.9046, typical: 300, min: 20, max: 3600, scale: log, unit: minutes, description: How much further acuity 1 and 2 are ahead of the rest in a queue }
  seniorPace: 1
  juniorPace: { value: 1.345365, typical: 1.6, min: 1.14, max: 2.24, scale: log, description: "A junior's time for a patient, over a senior's" }
  care: 11.7
  careTeams: { value: 0.8858843, typical: 1, min: 0.4, max: 2, scale: log, unit: teams, description: Nursing and diagnostic teams on duty }
  consultation: { value: 40.34534, typical: 49.2, min: 12.3, max: 98.4, scale: log, unit: minutes, description: A doctor's mean time for the first consultation }
  review: { value: 30.72062, typical: 21.1, min: 3.51, max: 63.2, scale: log, unit: minutes, description: A doctor's mean time to review the results and decide }
  hurry: { value: 0.03032857, typical: 0.05, min: 0, max: 0.8, description: "How much faster doctors work when their queue is very long, as a share" }
  cleaning: { value: 11.28407, typical: 10, min: 0, max: 80, unit: minutes, description: Mean time for which a bed stays empty between two patients }
  rooming: { value: 0.782077, typical: 0.846, min: 0.106, max: 2.54, scale: log, unit: minutes, description: Mean time to be taken to a free bed }
  preparationFactor: { value: 1.205411, typical: 1, min: 0.2, max: 2.5, scale: log, description: A factor on the time to be ready for a doctor }
  preparation2: 27
  preparation4: 27
  preparationShape: { value: 0.9375427, typical: 1.2, min: 0.5, max: 6, scale: log, description: Weibull shape of the time to be ready }
  restAdjustment: { value: -13.86516, typical: 0, min: -93.67, max: 93.67, unit: minutes, description: "Added to the rest of the stay, to make up for more or less time with staff" }
  restOfStay2: 36.7
  restOfStay4: 34.4
  restShape2: 1.1
  restShape4: 1.35
  boardingLevel: 1
  handover: { value: 6.459807, typical: 6, min: 2, max: 12, scale: log, unit: minutes, description: "Mean time of a handover, once there is a place" }
  divertAt: 100000
  advice: 4.5

dayFactors:
  hospitalFullness: { sd: 0.12, persistence: 0.9 }

arrivals:
  perHour:
    by: weekday
    values:
      mon-fri: [ 0.3846, 0.4769, 0.4615, 0.4308, 0.3538, 0.3385, 0.2462, 0.4923, 1.185, 1.231, 1.123, 1.169, 1.385, 1.123, 1.231, 1.092, 1.062, 1.338, 0.9385, 1.077, 0.4769, 0.4308, 0.4308, 0.4308 ]
      sat: [ 0.3846, 0.3846, 0.3846, 0.1538, 0.3077, 0.3846, 0.3077, 0.3077, 1.231, 1.154, 1.308, 1.077, 1.154, 1.077, 1.692, 0.8462, 0.9231, 0.9231, 0.8462, 0.6154, 0.3077, 0.1538, 0.3077, 0.3846 ]
      sun: [ 0.6923, 0.5385, 0.4615, 0.3077, 0.3846, 0.3846, 0.3077, 0.3846, 1.308, 1.231, 1.615, 1.231, 0.6923, 1.154, 1.538, 1.077, 1.231, 1.308, 1.231, 1.077, 0.2308, 0.6923, 0.4615, 0.3846 ]
  factor: { by: weekday, values: [ 1.017, 1.001, 1.021, 0.9194, 1.041, 1, 1 ] }
  daySd: 0
  weekSd: 0
  replayed: [ outcome ]

patients:
  acuity: { shares: { "2": 0.277, "4": 0.723 } }
  mode: { shares: { ambulance: { by: acuity, values: { "2": 0.282, "4": 0.295 } }, walk-in: rest } }
  entry: { shares: { at once: { by: acuity, values: { "2": 0.639, "4": 0.67 } }, usual: rest } }
  area: { shares: { main: 1, minors: rest } }
  course: { shares: { usual: rest, brief: 0.5, long: 0 } }
  outcome: { shares: { discharged: rest, admitted: { by: acuity, values: { "2": 0.328, "4": 0.311 } } } }
  byOutcome:
    by: outcome
    values: { discharged: 1, admitted: { by: acuity, values: { "2": 0.872, "4": 1.17 } }, other: 1 }
  byHour:
    - 1.05 ^ clockEffect
    - 0.969 ^ clockEffect
    - 0.985 ^ clockEffect
    - 1.05 ^ clockEffect
    - 1.02 ^ clockEffect
    - 0.994 ^ clockEffect
    - 1.04 ^ clockEffect
    - 0.987 ^ clockEffect
    - 0.973 ^ clockEffect
    - 1 ^ clockEffect
    - 0.986 ^ clockEffect
    - 0.956 ^ clockEffect
    - 1 ^ clockEffect
    - 1.07 ^ clockEffect
    - 1.04 ^ clockEffect
    - 1.01 ^ clockEffect
    - 1.05 ^ clockEffect
    - 1.03 ^ clockEffect
    - 0.928 ^ clockEffect
    - 0.865 ^ clockEffect
    - 0.896 ^ clockEffect
    - 0.976 ^ clockEffect
    - 1.05 ^ clockEffect
    - 1.1 ^ clockEffect
  byWeekday: { by: weekday, values: [ 1.01, 1.01, 0.993, 1.01, 1.01, 0.989, 0.967 ] }
  hasPlace: 0
  grade: { shares: { senior: 1, junior: 0 } }
  untilSeen: 18.5

resources:
  senior:
    shifts:
      - { from: 08:00, to: 20:00, staff: 1, finishingMinutes: 30 }
      - { from: 20:00, to: 08:00, staff: 1, finishingMinutes: 30 }
      - { from: 08:00, to: 20:00, staff: 1, dates: 2023-12-31..2024-03-31, finishingMinutes: 30 }
      - { from: 20:00, to: 08:00, staff: 1, dates: 2023-12-31..2024-03-31, finishingMinutes: 30 }
    priority: { by: acuity, values: { "2": arrival, "4": arrival + deferral4 * deferralFactor + urgentLead } }
  junior:
    shifts:
      - { from: 08:00, to: 20:00, staff: 1, finishingMinutes: 30 }
      - { from: 08:00, to: 20:00, staff: 1, dates: 2023-12-31..2024-03-31, finishingMinutes: 30 }
    priority: { by: acuity, values: { "2": arrival, "4": arrival + deferral4 * deferralFactor + urgentLead } }
  careTeam: { capacity: careTeams, priority: arrival }
  bed:
    kind: room
    capacity: 8
    priority: { by: acuity, values: { "2": arrival, "4": arrival + deferral4 * deferralFactor + urgentLead } }
    overflow: entry == 'at once'
  chair: { kind: room, capacity: 10000 }
  corridor: { kind: equipment, capacity: 1, priority: arrival }

skills:
  doctor: [ senior, junior ]

durations:
  consultation:
    lognormal: { mean: consultation, sd: 0.6 * consultation }
    factor:
      by: acuity
      values:
        "2":
          by: doctor
          values:
            senior: seniorPace * 1.02 / (1 + hurry - hurry * 2.6 / ((waiting(senior) + waiting(junior)) + 2.6))
            junior: juniorPace * 1.02 / (1 + hurry - hurry * 2.6 / ((waiting(senior) + waiting(junior)) + 2.6))
        "4":
          by: doctor
          values:
            senior: seniorPace * 0.994 / (1 + hurry - hurry * 2.6 / ((waiting(senior) + waiting(junior)) + 2.6))
            junior: juniorPace * 0.994 / (1 + hurry - hurry * 2.6 / ((waiting(senior) + waiting(junior)) + 2.6))
  care: { exponential: { mean: care }, factor: { by: acuity, values: { "2": 1.02, "4": 0.994 } } }
  review:
    lognormal: { mean: review, sd: 0.6 * review }
    factor:
      by: acuity
      values:
        "2":
          by: doctor
          values:
            senior: seniorPace * 1.02 / (1 + hurry - hurry * 2.6 / ((waiting(senior) + waiting(junior)) + 2.6))
            junior: juniorPace * 1.02 / (1 + hurry - hurry * 2.6 / ((waiting(senior) + waiting(junior)) + 2.6))
        "4":
          by: doctor
          values:
            senior: seniorPace * 0.994 / (1 + hurry - hurry * 2.6 / ((waiting(senior) + waiting(junior)) + 2.6))
            junior: juniorPace * 0.994 / (1 + hurry - hurry * 2.6 / ((waiting(senior) + waiting(junior)) + 2.6))
  cleaning: { fixed: cleaning }
  rooming:
    lognormal: { mean: rooming, sd: 0.6 * rooming }
    factor: { by: acuity, values: { "2": 1.23, "4": 0.771 } }
  preparation:
    weibull:
      mean:
        by: acuity
        values: { "2": preparation2 * preparationFactor, "4": preparation4 * preparationFactor }
      shape: preparationShape
    factor:
      - 1.63 ^ clockEffect
      - 1.93 ^ clockEffect
      - 1.64 ^ clockEffect
      - 1.51 ^ clockEffect
      - 1.54 ^ clockEffect
      - 1.56 ^ clockEffect
      - 1.37 ^ clockEffect
      - 0.722 ^ clockEffect
      - 0.447 ^ clockEffect
      - 0.486 ^ clockEffect
      - 0.682 ^ clockEffect
      - 0.75 ^ clockEffect
      - 0.626 ^ clockEffect
      - 0.625 ^ clockEffect
      - 0.729 ^ clockEffect
      - 0.836 ^ clockEffect
      - 1.06 ^ clockEffect
      - 1.23 ^ clockEffect
      - 1.16 ^ clockEffect
      - 1.08 ^ clockEffect
      - 1.36 ^ clockEffect
      - 1.54 ^ clockEffect
      - 1.07 ^ clockEffect
      - 0.936 ^ clockEffect
  rest of stay:
    weibull:
      mean:
        by: course
        values:
          brief: 0
          usual:
            by: acuity
            values:
              "2": 2 * max(0, restOfStay2 + 1.02 * restAdjustment)
              "4": 2 * max(0, restOfStay4 + 0.994 * restAdjustment)
          long:
            by: acuity
            values:
              "2": 2 * max(0, restOfStay2 + 1.02 * restAdjustment)
              "4": 2 * max(0, restOfStay4 + 0.994 * restAdjustment)
      shape: { by: acuity, values: { "2": restShape2, "4": restShape4 } }
    factor: byHour * byWeekday * byOutcome
  boarding:
    empirical:
      shares: [ 0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.96, 0.98, 0.99, 0.995, 0.999, 1 ]
      minutes: [ 0.09337, 5.24, 14.39, 30, 47.36, 67.9, 92.38, 117.9, 154.2, 196.5, 231.8, 264.1, 308.2, 377.6, 434.1, 529.8, 602, 767.2, 889.4 ]
      scale:
        by: weekday
        values:
          - - 1.04 * boardingLevel * hospitalFullness
            - 0.994 * boardingLevel * hospitalFullness
            - 0.988 * boardingLevel * hospitalFullness
            - 0.881 * boardingLevel * hospitalFullness
            - 0.884 * boardingLevel * hospitalFullness
            - 0.968 * boardingLevel * hospitalFullness
            - 1.01 * boardingLevel * hospitalFullness
            - 1.02 * boardingLevel * hospitalFullness
            - 0.989 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 1.04 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 1.05 * boardingLevel * hospitalFullness
            - 1.05 * boardingLevel * hospitalFullness
            - 1.05 * boardingLevel * hospitalFullness
            - 0.983 * boardingLevel * hospitalFullness
            - 0.921 * boardingLevel * hospitalFullness
            - 0.947 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 1.04 * boardingLevel * hospitalFullness
            - 1.01 * boardingLevel * hospitalFullness
            - 1.04 * boardingLevel * hospitalFullness
            - 1.08 * boardingLevel * hospitalFullness
            - 1.1 * boardingLevel * hospitalFullness
          - - 1.08 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 0.916 * boardingLevel * hospitalFullness
            - 0.919 * boardingLevel * hospitalFullness
            - 1.01 * boardingLevel * hospitalFullness
            - 1.05 * boardingLevel * hospitalFullness
            - 1.06 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 1.07 * boardingLevel * hospitalFullness
            - 1.08 * boardingLevel * hospitalFullness
            - 1.07 * boardingLevel * hospitalFullness
            - 1.09 * boardingLevel * hospitalFullness
            - 1.09 * boardingLevel * hospitalFullness
            - 1.09 * boardingLevel * hospitalFullness
            - 1.02 * boardingLevel * hospitalFullness
            - 0.958 * boardingLevel * hospitalFullness
            - 0.985 * boardingLevel * hospitalFullness
            - 1.07 * boardingLevel * hospitalFullness
            - 1.08 * boardingLevel * hospitalFullness
            - 1.05 * boardingLevel * hospitalFullness
            - 1.08 * boardingLevel * hospitalFullness
            - 1.12 * boardingLevel * hospitalFullness
            - 1.14 * boardingLevel * hospitalFullness
          - - 1.03 * boardingLevel * hospitalFullness
            - 0.981 * boardingLevel * hospitalFullness
            - 0.975 * boardingLevel * hospitalFullness
            - 0.869 * boardingLevel * hospitalFullness
            - 0.872 * boardingLevel * hospitalFullness
            - 0.955 * boardingLevel * hospitalFullness
            - 0.997 * boardingLevel * hospitalFullness
            - 1.01 * boardingLevel * hospitalFullness
            - 0.976 * boardingLevel * hospitalFullness
            - 1.02 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 1.02 * boardingLevel * hospitalFullness
            - 1.04 * boardingLevel * hospitalFullness
            - 1.04 * boardingLevel * hospitalFullness
            - 1.04 * boardingLevel * hospitalFullness
            - 0.97 * boardingLevel * hospitalFullness
            - 0.909 * boardingLevel * hospitalFullness
            - 0.935 * boardingLevel * hospitalFullness
            - 1.02 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 0.997 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 1.07 * boardingLevel * hospitalFullness
            - 1.09 * boardingLevel * hospitalFullness
          - - 0.957 * boardingLevel * hospitalFullness
            - 0.914 * boardingLevel * hospitalFullness
            - 0.909 * boardingLevel * hospitalFullness
            - 0.81 * boardingLevel * hospitalFullness
            - 0.813 * boardingLevel * hospitalFullness
            - 0.89 * boardingLevel * hospitalFullness
            - 0.929 * boardingLevel * hospitalFullness
            - 0.938 * boardingLevel * hospitalFullness
            - 0.909 * boardingLevel * hospitalFullness
            - 0.948 * boardingLevel * hospitalFullness
            - 0.957 * boardingLevel * hospitalFullness
            - 0.948 * boardingLevel * hospitalFullness
            - 0.966 * boardingLevel * hospitalFullness
            - 0.966 * boardingLevel * hospitalFullness
            - 0.966 * boardingLevel * hospitalFullness
            - 0.904 * boardingLevel * hospitalFullness
            - 0.847 * boardingLevel * hospitalFullness
            - 0.871 * boardingLevel * hospitalFullness
            - 0.948 * boardingLevel * hospitalFullness
            - 0.957 * boardingLevel * hospitalFullness
            - 0.929 * boardingLevel * hospitalFullness
            - 0.957 * boardingLevel * hospitalFullness
            - 0.994 * boardingLevel * hospitalFullness
            - 1.01 * boardingLevel * hospitalFullness
          - - 1 * boardingLevel * hospitalFullness
            - 0.955 * boardingLevel * hospitalFullness
            - 0.95 * boardingLevel * hospitalFullness
            - 0.847 * boardingLevel * hospitalFullness
            - 0.85 * boardingLevel * hospitalFullness
            - 0.93 * boardingLevel * hospitalFullness
            - 0.971 * boardingLevel * hospitalFullness
            - 0.981 * boardingLevel * hospitalFullness
            - 0.951 * boardingLevel * hospitalFullness
            - 0.99 * boardingLevel * hospitalFullness
            - 1 * boardingLevel * hospitalFullness
            - 0.99 * boardingLevel * hospitalFullness
            - 1.01 * boardingLevel * hospitalFullness
            - 1.01 * boardingLevel * hospitalFullness
            - 1.01 * boardingLevel * hospitalFullness
            - 0.945 * boardingLevel * hospitalFullness
            - 0.886 * boardingLevel * hospitalFullness
            - 0.911 * boardingLevel * hospitalFullness
            - 0.99 * boardingLevel * hospitalFullness
            - 1 * boardingLevel * hospitalFullness
            - 0.971 * boardingLevel * hospitalFullness
            - 1 * boardingLevel * hospitalFullness
            - 1.04 * boardingLevel * hospitalFullness
            - 1.06 * boardingLevel * hospitalFullness
          - - 1.05 * boardingLevel * hospitalFullness
            - 1 * boardingLevel * hospitalFullness
            - 0.998 * boardingLevel * hospitalFullness
            - 0.889 * boardingLevel * hospitalFullness
            - 0.893 * boardingLevel * hospitalFullness
            - 0.977 * boardingLevel * hospitalFullness
            - 1.02 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 0.999 * boardingLevel * hospitalFullness
            - 1.04 * boardingLevel * hospitalFullness
            - 1.05 * boardingLevel * hospitalFullness
            - 1.04 * boardingLevel * hospitalFullness
            - 1.06 * boardingLevel * hospitalFullness
            - 1.06 * boardingLevel * hospitalFullness
            - 1.06 * boardingLevel * hospitalFullness
            - 0.992 * boardingLevel * hospitalFullness
            - 0.93 * boardingLevel * hospitalFullness
            - 0.957 * boardingLevel * hospitalFullness
            - 1.04 * boardingLevel * hospitalFullness
            - 1.05 * boardingLevel * hospitalFullness
            - 1.02 * boardingLevel * hospitalFullness
            - 1.05 * boardingLevel * hospitalFullness
            - 1.09 * boardingLevel * hospitalFullness
            - 1.11 * boardingLevel * hospitalFullness
          - - 1.06 * boardingLevel * hospitalFullness
            - 1.01 * boardingLevel * hospitalFullness
            - 1.01 * boardingLevel * hospitalFullness
            - 0.898 * boardingLevel * hospitalFullness
            - 0.901 * boardingLevel * hospitalFullness
            - 0.987 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 1.04 * boardingLevel * hospitalFullness
            - 1.01 * boardingLevel * hospitalFullness
            - 1.05 * boardingLevel * hospitalFullness
            - 1.06 * boardingLevel * hospitalFullness
            - 1.05 * boardingLevel * hospitalFullness
            - 1.07 * boardingLevel * hospitalFullness
            - 1.07 * boardingLevel * hospitalFullness
            - 1.07 * boardingLevel * hospitalFullness
            - 1 * boardingLevel * hospitalFullness
            - 0.939 * boardingLevel * hospitalFullness
            - 0.966 * boardingLevel * hospitalFullness
            - 1.05 * boardingLevel * hospitalFullness
            - 1.06 * boardingLevel * hospitalFullness
            - 1.03 * boardingLevel * hospitalFullness
            - 1.06 * boardingLevel * hospitalFullness
            - 1.1 * boardingLevel * hospitalFullness
            - 1.12 * boardingLevel * hospitalFullness
    recorded: [ decision, departure ]
  discharge:
    empirical:
      shares: [ 0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.96, 0.98, 0.99, 0.995, 0.999, 1 ]
      minutes: [ 0.03326, 0.474, 0.9979, 2.462, 3.659, 4.857, 6.586, 8.865, 11.21, 15.77, 18.94, 23.6, 27.28, 36.72, 42.68, 49.31, 53.64, 63.14, 69.69 ]
  handover: { lognormal: { mean: handover, sd: 0.6 * handover } }
  advice: { lognormal: { mean: advice, sd: 0.6 * advice } }

process:
  - { when: mode == 'ambulance' and acuity > 2 and census > divertAt, leave: diverted }
  - { when: entry == 'usual', sequence: [ { delay: rooming, when: area == 'main' } ] }
  - when: mode == 'ambulance'
    choice:
      - name: ambulance waits
        background: true
        hold: { anyOf: [ { resource: chair, when: hasPlace }, corridor ] }
        sequence:
          - background: true
            sequence: [ { delay: handover }, { delay: crew released, duration: 0, records: handover } ]
          - task: in the corridor
            needs: { anyOf: [ { resource: chair, when: hasPlace } ] }
            duration: 0
        when: area == 'main'
      - background: true
        sequence: [ { delay: handover }, { delay: crew released, duration: 0, records: handover } ]
        when: true
  - name: wait for a bed
    hold: { by: area, values: { main: bed, other: chair } }
    sequence:
      - { when: mode == 'ambulance', set: { hasPlace: 1 } }
      - when: entry == 'at once'
        choice:
          - { delay: seen at once, duration: 0, when: area == 'main', records: [ roomed, doctor ] }
          - { when: true, delay: seen at once, duration: 0, records: [ doctor ] }
      - when: entry == 'usual'
        choice:
          - { delay: preparation, when: area == 'main', records: [ roomed ] }
          - { when: true, delay: preparation }
      - choice:
          - name: consultation
            hold: { anyOf: [ { resource: senior }, { resource: junior } ] }
            sequence:
              - { set: { grade: { by: doctor, values: { senior: senior, junior: junior } } } }
              - { delay: consultation, records: [ doctor ] }
            share: (free(senior) + 0.001) / ((free(senior) + 0.001) + (free(junior) + 0.001))
          - name: consultation
            hold: { anyOf: [ { resource: junior }, { resource: senior } ] }
            sequence:
              - { set: { grade: { by: doctor, values: { senior: senior, junior: junior } } } }
              - { delay: consultation, records: [ doctor ] }
            share: rest
      - { set: { untilSeen: sinceArrival } }
      - { task: care, needs: careTeam }
      - { delay: rest of stay }
      - task: review
        needs: { anyOf: [ { resource: senior }, { resource: junior } ], same: true }
        priority: arrival + urgentLead / 2
        when: course != 'brief' and sinceArrival - untilSeen > 15
      - when: grade == 'junior' and onDuty(senior) > 0
        choice:
          - task: advice
            needs: { anyOf: [ senior, { resource: junior, when: onDuty(senior) == 0 } ] }
            priority: arrival + urgentLead / 2
            share: 0
          - task: advice
            needs: { anyOf: [ senior, { resource: junior, when: onDuty(senior) == 0 } ] }
            priority: arrival + urgentLead / 2
            share: rest
            background: true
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
