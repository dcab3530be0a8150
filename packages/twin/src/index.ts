export { assumedCourse, type BedForecast, forecastBeds } from "./beds/band.ts";
export { readProfile } from "./general/profile.ts";
export { generalModel } from "./general/write.ts";
export { arrivalsByHour, fitArrivals } from "./observed/arrivals.ts";
export { withObservedPatients } from "./observed/patients.ts";
export { type ArrivalPattern, arrivalPattern } from "./observed/pattern.ts";
export { type Change, describeChange, expandSweep, parseChange } from "./studies/change-text.ts";
export { changedModel, changedValues } from "./studies/changes.ts";
export { plausibleVolumes, VOLUME, withVolume } from "./studies/volume.ts";
