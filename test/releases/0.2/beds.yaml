version: 1
kind: bed-demand
name: bed-demand
description: >-
  The beds that an epidemic needs, from its daily infections. The states, parameters and bounds are those of BaBSim.Hospital, as tuned by Bliek et al. A "days" parameter is the scale of a gamma distribution, not its mean.

error: even # or recency-weighted

parameters:
  daysInfectedToHospital: { value: 6, typical: 9.5, min: 6, max: 14, unit: days }
  daysWardToHealthy: { value: 12.00172, typical: 10, min: 7, max: 13, unit: days }
  daysWardToIntensive: { value: 3.701464, typical: 5, min: 3, max: 7, unit: days }
  daysWardToVentilated: { value: 3.668238, typical: 3.63, min: 3, max: 9, unit: days }
  daysWardToDeath: { value: 7, typical: 5, min: 3, max: 7, unit: days }
  daysIntensiveToAftercare: { value: 5, typical: 7, min: 5, max: 9, unit: days }
  daysIntensiveToVentilated: { value: 4.74152, typical: 4, min: 3, max: 5, unit: days }
  daysIntensiveToDeath: { value: 5.980073, typical: 5, min: 3, max: 7, unit: days }
  daysVentilatedToWeaning: { value: 25.19482, typical: 30, min: 25, max: 35, unit: days }
  daysVentilatedToDeath: { value: 19.93523, typical: 20, min: 17, max: 25, unit: days }
  daysWeaningToAftercare: { value: 3.385689, typical: 3, min: 2, max: 5, unit: days }
  daysWeaningToDeath: { value: 4.003841, typical: 4, min: 1, max: 7, unit: days }
  gammaShape: { value: 0.9975732, typical: 1, min: 0.25, max: 2 }
  shareInfectedToHospital: { value: 0.07915734, typical: 0.1, min: 0.05, max: 0.15 }
  shareHospitalToIntensive: { value: 0.07, typical: 0.09, min: 0.07, max: 0.11 }
  shareHospitalToVentilated: { value: 0.005, typical: 0.01, min: 0.005, max: 0.02 }
  shareWardToIntensive: { value: 0.07, typical: 0.1, min: 0.07, max: 0.13 }
  shareWardToVentilated: { value: 0.001359668, typical: 0.001, min: 0.0001, max: 0.002 }
  shareWardToDeath: { value: 0.1079595, typical: 0.1, min: 0.08, max: 0.12 }
  shareIntensiveToVentilated: { value: 0.25, typical: 0.3, min: 0.25, max: 0.35 }
  shareIntensiveToDeath: { value: 0.09809464, typical: 0.1, min: 0.08, max: 0.12 }
  shareVentilatedToWeaning: { value: 0.757392, typical: 0.7, min: 0.5, max: 0.9 }
  shareWeaningToDeath: { value: 0.000001, typical: 0.00001, min: 0.000001, max: 0.01 }
  daysAftercareToHealthy: { value: 2.403926, typical: 3, min: 2, max: 4, unit: days }
  riskAtBirth: { value: 0.02048948, typical: 0.02048948, min: 0.000001, max: 1.1 }
  riskPerYear: { value: 0.01, typical: 0.01, min: 0.000001, max: 0.0625 }
  riskMale: { value: 1.5, typical: 1.5, min: 1, max: 2 }
  daysWeaningToHealthy: { value: 3.802959, typical: 3, min: 2, max: 5, unit: days }
  shareWeaningToHealthy: { value: 0.6911192, typical: 0.67, min: 0.5, max: 0.75 }
