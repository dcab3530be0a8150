/** What is usual in each hour of the week, and by how much each hour differed from that. */
import { HOURS_A_WEEK } from "@edtwin/sim";

export interface Profile {
  readonly usual: Float64Array;
  /** NaN where the value is unknown. */
  readonly excess: Float64Array;
}

const HALF_LIFE_HOURS = 26 * HOURS_A_WEEK;
/** An hour of the week is shrunk towards its hour of the day, as if that had been seen in so many more weeks. */
const PRIOR_WEEKS = 3;
/** The weight of the prior that a holiday changes the quantity as it does the arrivals. It equals the evidence of a few holidays. */
const HOLIDAY_PRIOR = 1;

/**
 * It learns from the hours up to `learned`, and each of those is left out of its own usual value, so that its excess is
 * like a future one's. `holidayLoad` is the share by which holidays changed the last hours' arrivals.
 */
export function profileOf(
  values: Float64Array,
  slots: Uint8Array,
  holidayLoad: Float64Array,
  learned: number,
): Profile {
  const [totals, weights] = [new Float64Array(HOURS_A_WEEK), new Float64Array(HOURS_A_WEEK)];
  const [dayTotals, dayWeights] = [new Float64Array(24), new Float64Array(24)];
  const own = new Float64Array(values.length);
  const fading = 0.5 ** (1 / HALF_LIFE_HOURS);
  for (let hour = learned, weight = 1; hour >= 0; hour--, weight *= fading) {
    if (Number.isNaN(values[hour])) continue;
    own[hour] = weight;
    totals[slots[hour]] += weight * values[hour];
    weights[slots[hour]] += weight;
    dayTotals[slots[hour] % 24] += weight * values[hour];
    dayWeights[slots[hour] % 24] += weight;
  }
  const usual = values.map((value, hour) => {
    const [slot, weight] = [slots[hour], own[hour]];
    const part = weight > 0 ? weight * value : 0;
    const otherDays = dayWeights[slot % 24] - weight;
    const ofDay = otherDays > 1e-6 ? (dayTotals[slot % 24] - part) / otherDays : 0;
    return Math.max(0, totals[slot] - part + PRIOR_WEEKS * ofDay) / (weights[slot] - weight + PRIOR_WEEKS);
  });

  let [products, squares, scale] = [0, 0, 0];
  for (let hour = 0; hour <= learned; hour++) {
    if (own[hour] === 0) continue;
    products += usual[hour] * holidayLoad[hour] * (values[hour] - usual[hour]);
    squares += (usual[hour] * holidayLoad[hour]) ** 2;
    scale += (HOLIDAY_PRIOR * usual[hour] ** 2) / (learned + 1);
  }
  const response = (products + scale) / (squares + scale) || 0;
  for (let hour = 0; hour < usual.length; hour++) usual[hour] *= Math.max(0, 1 + response * holidayLoad[hour]);
  return { usual, excess: values.map((value, hour) => value - usual[hour]) };
}
