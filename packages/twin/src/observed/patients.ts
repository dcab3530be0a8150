import type { Model, ModelPart, Sample } from "@edtwin/sim";
import { compile, withParts } from "@edtwin/sim";
import { fitAcuityShares, fitArrivals, fitModeShares } from "./arrivals.ts";
/**
 * The model with the hospital's own volume and mix of patients in place of those that it came with, since a calibration
 * replays the hospital's. Rates by an attribute that the data lack, and an acuity that follows from one, are kept.
 */
export function withObservedPatients(model: Model, training: Sample): string {
  const { arrivals, patients = {} } = model.definition;
  const rates = arrivals?.perHour;
  const splitBy = typeof rates === "object" && "by" in rates && !["hour", "weekday"].includes(rates.by) && rates.by;
  if (splitBy && splitBy !== "acuity") return model.source;
  const { acuityLevels } = compile(model);
  const isFirst = splitBy === "acuity" || Object.keys(patients)[0] === "acuity";
  const acuity = isFirst && fitAcuityShares(training, acuityLevels);
  if (splitBy && !acuity) return model.source;
  const mode = isFirst && Object.keys(patients)[splitBy ? 0 : 1] === "mode" && fitModeShares(training, acuityLevels);
  const parts: ModelPart[] = [
    [["arrivals"], { ...fitArrivals(training), ...(arrivals?.replayed && { replayed: arrivals.replayed }) }],
  ];
  if (acuity) parts.push(splitBy ? [["patients"], { acuity, ...patients }] : [["patients", "acuity"], acuity]);
  if (mode) parts.push([["patients", "mode"], mode]);
  return withParts(model.source, parts);
}
