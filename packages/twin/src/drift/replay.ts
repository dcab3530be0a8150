/** Replays recorded arrivals through a calibrated model, for the figures that it would have given each day. */
import {
  type DayRange,
  daysIn,
  includesDay,
  type Model,
  type ParameterValues,
  rangesOf,
  replaysFor,
  type Sample,
  simulateReplication,
  type Visit,
} from "@edtwin/sim";
import { DailyFigures, type Figure, type Measure } from "./measures.ts";

export interface Calibrated {
  readonly model: Model;
  readonly values: ParameterValues;
}

/** The replay's own chance then adds a sixth to the variance of a comparison. */
const REPLICATIONS = 6;
/** Days are replayed in blocks with fixed dates, so a later check repeats an earlier one, and a saturated block spoils no other. */
const BLOCK_DAYS = 56;
/** A block starts this much earlier, for the patients who came before it and leave within it. */
const LEAD_DAYS = 2;

function blocksOf(ranges: readonly DayRange[]): DayRange[] {
  const days = [...daysIn(ranges)];
  const numbers = [...new Set(days.map((day) => Math.floor(day / BLOCK_DAYS)))];
  return numbers.flatMap((number) => rangesOf(days.filter((day) => Math.floor(day / BLOCK_DAYS) === number)));
}

export interface Replayed {
  /** The model's figure on one of the days. There is none where the model saturates. */
  on(measure: Measure, day: number): Figure | undefined;
  readonly patients: number;
}

export function replayFigures(
  { model, values }: Calibrated,
  { table, zone, ranges }: Pick<Sample, "table" | "zone" | "ranges">,
  measures: readonly Measure[],
): Replayed {
  const blocks = blocksOf(ranges);
  const isUsable = (day: number): boolean => includesDay(ranges, day);
  const led = blocks.map(({ first, last }) => ({
    first: isUsable(first - LEAD_DAYS) ? first - LEAD_DAYS : first,
    last,
  }));
  const { replays } = replaysFor(model, { table, zone, ranges: led }, isUsable, { parameters: values });
  let patients = 0;
  const figures = replays.map((replay, block) => {
    const daily = new DailyFigures(measures, zone);
    const settings = { parameters: values, replays: [replay], seed: Math.floor(blocks[block].first / BLOCK_DAYS) };
    const listeners = { visit: (visit: Visit): void => daily.visit(visit) };
    for (let replication = 0; replication < REPLICATIONS; replication++) {
      const { saturated, simulatedPatients } = simulateReplication(model, settings, replication, listeners);
      patients += simulatedPatients;
      if (saturated) return undefined;
    }
    return daily;
  });
  const blockOf = (day: number): number => blocks.findIndex(({ first, last }) => first <= day && day <= last);
  return { on: (measure, day) => figures[blockOf(day)]?.on(measure, day), patients };
}
