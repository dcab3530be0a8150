version: 1
name: general
description: A department of which only timestamps are known. Numbers are read from the data; parameters are calibrated.

parameters:
  deferral2:
    {
      typical: 50,
      min: 6.25,
      max: 250,
      scale: log,
      unit: minutes,
      description: "How much later than the most urgent a patient is queued, acuity 2",
    }
  deferral3:
    {
      typical: 100,
      min: 12.5,
      max: 500,
      scale: log,
      unit: minutes,
      description: "How much later than the most urgent a patient is queued, acuity 3",
    }
  deferral4:
    {
      typical: 120,
      min: 15,
      max: 600,
      scale: log,
      unit: minutes,
      description: "How much later than the most urgent a patient is queued, acuity 4",
    }
  deferral5:
    {
      typical: 120,
      min: 15,
      max: 600,
      scale: log,
      unit: minutes,
      description: "How much later than the most urgent a patient is queued, acuity 5",
    }
  doctors00:
    {
      typical: 2.43,
      min: 0.607,
      max: 9.71,
      scale: log,
      unit: doctors,
      description: Doctors on duty from 00:00 to 04:00,
    }
  doctors04:
    { typical: 1.76, min: 0.44, max: 7.04, scale: log, unit: doctors, description: Doctors on duty from 04:00 to 08:00 }
  doctors08:
    {
      typical: 3.84,
      min: 0.961,
      max: 15.4,
      scale: log,
      unit: doctors,
      description: Doctors on duty from 08:00 to 12:00,
    }
  doctors12:
    { typical: 5.1, min: 1.27, max: 20.4, scale: log, unit: doctors, description: Doctors on duty from 12:00 to 16:00 }
  doctors16:
    { typical: 4.85, min: 1.21, max: 19.4, scale: log, unit: doctors, description: Doctors on duty from 16:00 to 20:00 }
  doctors20:
    { typical: 4.26, min: 1.07, max: 17, scale: log, unit: doctors, description: Doctors on duty from 20:00 to 00:00 }
  careTeams:
    { typical: 3.79, min: 0.948, max: 15.2, scale: log, unit: teams, description: Nursing and diagnostic teams on duty }
  triageFactor: { typical: 1, min: 0.5, max: 1.5, scale: log, description: Correction to the observed time to triage }
  preparation1:
    {
      typical: 7.5,
      min: 0.5,
      max: 30,
      scale: log,
      unit: minutes,
      description: "Mean time to be ready for a doctor after triage, acuity 1",
    }
  preparation2:
    {
      typical: 8.33,
      min: 0.556,
      max: 33.3,
      scale: log,
      unit: minutes,
      description: "Mean time to be ready for a doctor after triage, acuity 2",
    }
  preparation3:
    {
      typical: 15,
      min: 1,
      max: 60,
      scale: log,
      unit: minutes,
      description: "Mean time to be ready for a doctor after triage, acuity 3",
    }
  preparation4:
    {
      typical: 18,
      min: 1.2,
      max: 72,
      scale: log,
      unit: minutes,
      description: "Mean time to be ready for a doctor after triage, acuity 4",
    }
  preparation5:
    {
      typical: 18,
      min: 1.2,
      max: 72,
      scale: log,
      unit: minutes,
      description: "Mean time to be ready for a doctor after triage, acuity 5",
    }
  preparationShape: { typical: 1.2, min: 0.5, max: 7.2, scale: log, description: Weibull shape of the time to be ready }
  clockEffect:
    {
      typical: 0.4,
      min: 0,
      max: 2,
      description: How much the time to be ready follows the observed waits through the day,
    }
  consultation:
    { typical: 21.3, min: 5.34, max: 64, scale: log, unit: minutes, description: A doctor's mean time per patient }
  care:
    { typical: 14.2, min: 3.56, max: 56.9, scale: log, unit: minutes, description: A care team's mean time per patient }
  restOfStay1:
    {
      typical: 165,
      min: 41.3,
      max: 330,
      scale: log,
      unit: minutes,
      description: "Mean time for results, treatment and a bed, acuity 1",
    }
  restOfStay2:
    {
      typical: 165,
      min: 41.3,
      max: 330,
      scale: log,
      unit: minutes,
      description: "Mean time for results, treatment and a bed, acuity 2",
    }
  restOfStay3:
    {
      typical: 128,
      min: 31.9,
      max: 255,
      scale: log,
      unit: minutes,
      description: "Mean time for results, treatment and a bed, acuity 3",
    }
  restOfStay4:
    {
      typical: 67.5,
      min: 16.9,
      max: 135,
      scale: log,
      unit: minutes,
      description: "Mean time for results, treatment and a bed, acuity 4",
    }
  restOfStay5:
    {
      typical: 37.5,
      min: 9.38,
      max: 75,
      scale: log,
      unit: minutes,
      description: "Mean time for results, treatment and a bed, acuity 5",
    }
  restShape1: { typical: 1.19, min: 0.595, max: 2.38, scale: log, description: "Weibull shape of that time, acuity 1" }
  restShape2: { typical: 1.19, min: 0.595, max: 2.38, scale: log, description: "Weibull shape of that time, acuity 2" }
  restShape3: { typical: 1.19, min: 0.595, max: 2.38, scale: log, description: "Weibull shape of that time, acuity 3" }
  restShape4: { typical: 1.19, min: 0.595, max: 2.38, scale: log, description: "Weibull shape of that time, acuity 4" }
  restShape5: { typical: 1.19, min: 0.595, max: 2.38, scale: log, description: "Weibull shape of that time, acuity 5" }

arrivals:
  perHour: [5, 4, 3, 3, 2, 2, 3, 4, 7, 11, 13, 14, 13, 12, 11, 11, 12, 12, 12, 12, 11, 9, 8, 6]

patients:
  acuity: { shares: { "1": 0.02, "2": 0.13, "3": 0.45, "4": 0.32, "5": 0.08 } }

resources:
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
        "2": arrival + deferral2
        "3": arrival + deferral3
        "4": arrival + deferral4
        "5": arrival + deferral5
  careTeam:
    capacity: careTeams
    priority:
      by: acuity
      values:
        "1": arrival
        "2": arrival + deferral2
        "3": arrival + deferral3
        "4": arrival + deferral4
        "5": arrival + deferral5

durations:
  wait for triage: { weibull: { mean: 10, shape: 1.3 }, factor: triageFactor }
  preparation:
    weibull:
      mean:
        by: acuity
        values: { "1": preparation1, "2": preparation2, "3": preparation3, "4": preparation4, "5": preparation5 }
      shape: preparationShape
    factor:
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
      - 1 ^ clockEffect
  consultation:
    exponential: { mean: consultation }
    factor: { by: acuity, values: { "1": 1.55, "2": 1.55, "3": 1.19, "4": 0.632, "5": 0.351 } }
  care:
    exponential: { mean: care }
    factor: { by: acuity, values: { "1": 1.55, "2": 1.55, "3": 1.19, "4": 0.632, "5": 0.351 } }
  rest of stay:
    weibull:
      mean:
        by: acuity
        values: { "1": restOfStay1, "2": restOfStay2, "3": restOfStay3, "4": restOfStay4, "5": restOfStay5 }
      shape:
        by: acuity
        values: { "1": restShape1, "2": restShape2, "3": restShape3, "4": restShape4, "5": restShape5 }

process:
  - choice:
      - share: { by: acuity, values: { "1": 0.8, "2": 0.1, "3": 0, "4": 0, "5": 0 } }
        delay: seen at once
        duration: 0
        records: [triage, doctor]
      - share: rest
        sequence:
          - chance: 1
            sequence: [{ delay: wait for triage, chance: 1 }, { delay: triage, duration: 0, records: triage }]
          - { delay: preparation }
  - { task: consultation, needs: doctor, records: [triage, doctor] }
  - { task: care, needs: careTeam }
  - { delay: rest of stay }

objective:
  crowdingEmphasis: 25
