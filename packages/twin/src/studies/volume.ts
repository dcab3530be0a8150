/** Rates of arrival that were read from data are uncertain too, and near capacity a percent of them matters. */

import type { ParameterValues, Value } from "@edtwin/sim";
import { type Model, normalQuantile, round } from "@edtwin/sim";
import { BOARDING_LEVEL } from "../general/departure.ts";
import { mapLeaves } from "../values.ts";

export const VOLUME = "plausibleVolume";

/**
 * A bottleneck serves only some patients, and has a queue only in the busy hours. So only this share of the visits says
 * anything about its load.
 */
const SHARE_THAT_COUNTS = 0.25;
/** The upper half of the normal distribution in eight strata, ordered so that even the first few have a typical spread. */
const STRATA = [2, 6, 4, 0, 7, 3, 5, 1];

/** A factor for each member, in opposite pairs. All are 1 if the model states its own rates, by a label that data lack. */
export function plausibleVolumes(
  { definition: { arrivals } }: Model,
  members: number,
  visits: number,
  days: number,
): number[] {
  const rates = arrivals?.perHour;
  const isStated = typeof rates === "object" && "by" in rates && rates.by !== "weekday";
  const [daySd, weekSd] = [arrivals?.daySd, arrivals?.weekSd].map((sd) => Number(sd) || 0);
  const error = isStated ? 0 : Math.sqrt(1 / (SHARE_THAT_COUNTS * visits) + (daySd ** 2 + 7 * weekSd ** 2) / days);
  return Array.from({ length: members }, (_, member) => factorOf(error, member >> 1, member));
}

function factorOf(error: number, stratum: number, side: number): number {
  const deviate = normalQuantile(0.5 + (STRATA[stratum % STRATA.length] + 0.5) / (2 * STRATA.length));
  return round(Math.exp((side % 2 === 0 ? 1 : -1) * error * deviate), 6);
}

/** The level of `general`'s boarding for each member. The hospital's full days come in runs, so even a year's mean is uncertain. */
export function plausibleBoarding({ definition, parameters }: Model, members: number, days: number): ParameterValues[] {
  const level = parameters.find(({ name }) => name === BOARDING_LEVEL)?.value;
  const { sd = 0, persistence = 0 } = definition.dayFactors?.hospitalFullness ?? {};
  const error = Number(sd) * Math.sqrt((1 + Number(persistence)) / (1 - Number(persistence)) / days) || 0;
  // Its signs and sizes go in another order than the volume's, so that the two are uncorrelated.
  return Array.from(
    { length: members },
    (_, member): ParameterValues =>
      level ? { [BOARDING_LEVEL]: round(level * factorOf(error, (member >> 1) + 3, member + (member >> 1)), 6) } : {},
  );
}

const scaled = (value: Value): Value => mapLeaves(value, (leaf) => `(${leaf}) * ${VOLUME}`);

/** The model's text with one more parameter, which multiplies its arrivals. */
export function withVolume(model: Model): string {
  const { arrivals, parameters } = model.definition;
  const scaledArrivals = arrivals?.perHour ? { ...arrivals, factor: scaled(arrivals.factor ?? 1) } : arrivals;
  return JSON.stringify({ ...model.definition, parameters: { ...parameters, [VOLUME]: 1 }, arrivals: scaledArrivals });
}
