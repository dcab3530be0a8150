/** What a calibration to a daily series needs. It stores nothing, and refuses bad input. */

import { bySplit, makePlan, SPLITS, type Split } from "@edtwin/optimizer";
import type { BedBundle } from "@edtwin/sim";
import {
  BED_DEMAND,
  builtInModel,
  checkBounds,
  type DailySeries,
  type DayRange,
  formatDay,
  GENERAL,
  InputError,
  includesDay,
  type Model,
  seriesLength,
  windowOf,
} from "@edtwin/sim";
import { freeParameters, spaceOf } from "../calibration/parameters.ts";
import type { CalibrationOptions, Prepared } from "../calibration/prepare.ts";
import { feeInAdvance } from "../fees.ts";
import { readRanges, type StatedPeriods, toDateRanges } from "../periods.ts";
import type { KeepBundle } from "../procedure.ts";

/** The model starts empty, so the first days of a file cannot be scored. */
const LEAST_WARM_UP = 21;
/** The disease and its treatment change, so only the latest weeks are used unless others are stated. */
const USUAL_DAYS: Record<Split, number> = { train: 56, test: 14, validation: 28 };
const MIN_COUNTS: Record<Split, number> = { train: 10, test: 2, validation: 2 };

/** A period that is not stated lies next to those that are, and the validation period comes last. */
function consecutivePeriods(series: DailySeries, stated: StatedPeriods): Record<Split, DayRange[]> {
  const [first, last] = [series.firstDay + LEAST_WARM_UP, series.firstDay + seriesLength(series) - 1];
  const given = SPLITS.map((split) => readRanges(split, stated[split] ?? []).sort((a, b) => a.first - b.first));
  const lengths = SPLITS.map((split) => Math.floor(USUAL_DAYS[split] * Math.min(1, (last - first + 1) / 98)));
  const anchor = given.findIndex(({ length }) => length > 0);
  for (let index = anchor + 1; anchor >= 0 && index < given.length; index++) {
    const start = (given[index - 1].at(-1) as DayRange).last + 1;
    const latest = (given[index + 1]?.[0]?.first ?? last + 1) - 1;
    if (given[index].length === 0)
      given[index] = [{ first: start, last: Math.min(latest, start + lengths[index] - 1) }];
  }
  for (let index = given.length - 1; index >= 0; index--) {
    const end = (given[index + 1]?.[0].first ?? last + 1) - 1;
    if (given[index].length === 0) given[index] = [{ first: Math.max(first, end - lengths[index] + 1), last: end }];
  }
  const all = given.flat();
  if (
    all.some(
      (range, index) =>
        range.first > range.last || range.first <= (all[index - 1]?.last ?? first - 1) || range.last > last,
    )
  ) {
    throw new InputError(
      `The train, test and validation periods must follow each other within ${formatDay(first)}..${formatDay(last)}. The file's first ${LEAST_WARM_UP} days only warm the model up.`,
    );
  }
  return bySplit((split) => given[SPLITS.indexOf(split)]);
}

export function prepareForSeries(
  series: DailySeries,
  chosen: Model | string,
  options: CalibrationOptions,
  keep: KeepBundle<BedBundle>,
): Prepared {
  const { protocol, fixed, fees, threshold = Number.MAX_VALUE } = options;
  const model = typeof chosen === "string" ? builtInModel(chosen === GENERAL ? BED_DEMAND : chosen) : chosen;
  if (model.definition.kind !== BED_DEMAND)
    throw new InputError(
      `The data are a daily series, and ${model.fileName} needs visits. Use the model ${BED_DEMAND}.`,
    );
  if (options.doctors || options.facts || options.roster || Object.keys(options.objective).length > 0)
    throw new InputError('Doctors, targets and measures are for visits. Choose the "error" in the model file.');
  const parameters = freeParameters(model, fixed);
  checkBounds(model, fixed);
  const periods = consecutivePeriods(series, options.periods);
  const excluded = readRanges("excluded", options.periods.exclude ?? []);
  const windows = bySplit((split) => {
    const ranges = periods[split];
    const window = windowOf(
      series,
      ranges[0].first,
      ranges[ranges.length - 1].last,
      (day) => includesDay(ranges, day) && !includesDay(excluded, day),
    );
    for (const [name, counts] of Object.entries(window.beds)) {
      if (counts.filter((count) => count !== null).length < MIN_COUNTS[split])
        throw new InputError(
          `The ${split} period needs at least ${MIN_COUNTS[split]} days with a count of ${name}. Give it more days.`,
        );
    }
    return window;
  });
  const file = { source: model.source, fileName: model.fileName };
  const plan = makePlan(spaceOf(parameters), {
    ...options,
    costs: { ...bySplit(() => feeInAdvance(fees, 0)), leastEffort: 1 },
    thresholds: { test: threshold, validation: threshold },
  });
  return {
    model: { name: model.definition.name, ...file },
    isFromData: false,
    setup: {
      version: 3,
      kind: "BED_CALIBRATION",
      protocol,
      plan,
      fees,
      parameters,
      fixed,
      fittedSource: model.source,
      splits: bySplit((split) => ({
        periods: toDateRanges(periods[split]),
        bundle: keep({ kind: "beds", model: file, series: windows[split] }),
        replications: 1,
      })),
      counted: bySplit((split) => ({ firstDay: windows[split].firstDay, beds: windows[split].beds })),
    },
  };
}
