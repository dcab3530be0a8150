/** A short run in which nobody queues, which shows how long patients stay and how much work they bring. */
import type { Period } from "../arrivals/period.ts";
import type { Replay } from "../arrivals/replay.ts";
import type { ArrivalPlan, Program } from "../compile/program.ts";
import { arrivalsPerDay, type Engine, replayedPerDay } from "../engine/engine.ts";
import { InputError } from "../input-error.ts";
import { DAY, UTC, WEEK } from "../local-time.ts";
import { clamp } from "../statistics.ts";

export interface Survey {
  readonly stayMinutes: readonly number[];
  /** False if some patients were still there when the run gave up. */
  readonly isComplete: boolean;
  /** By resource: the work asked of it over the time that it is on duty, and how long it is kept each time. 0 if unused. */
  readonly resources: readonly { readonly load: number; readonly meanMinutes: number }[];
}

const MAX_WEEKS = 520;
const NO_LIMIT = 2 ** 30;

/** Whole weeks, so that every hour counts. Rates are lowered to give about `patients`, but never raised. */
function thinned(program: Program, patients: number): { period: Period; arrivals: ArrivalPlan } | undefined {
  if (!("streams" in program.arrivals)) return undefined;
  const steady = {
    ...program.arrivals,
    kind: "poisson" as const,
    daySd: 0,
    weekSd: 0,
    dayFactors: [],
    dateFactors: undefined,
  };
  const perWeek = 7 * arrivalsPerDay({ ...program, arrivals: steady });
  if (perWeek === 0) return undefined;
  const weeks = clamp(Math.ceil(patients / perWeek), 1, MAX_WEEKS);
  const share = Math.min(1, patients / (weeks * perWeek));
  const streams = steady.streams.map(({ perHour, presets }) => ({
    perHour: perHour.map((rate) => rate * share),
    presets,
  }));
  const start = program.firstDay * DAY;
  return {
    period: { start, from: start, to: start + weeks * WEEK, zone: UTC, coolDownDays: 0 },
    arrivals: { ...steady, streams },
  };
}

/**
 * Surveys about so many generated patients, or a replay. The seed is fixed, so the result belongs to the model alone.
 * Undefined if nobody arrives, or if the model fails: it is for the real run to report that.
 */
export function survey(engine: Engine, patients: number | Replay): Survey | undefined {
  const { program } = engine;
  const plan =
    typeof patients === "number" ? thinned(program, patients) : { period: patients, arrivals: program.arrivals };
  if (!plan) return undefined;
  const { period, arrivals } = plan;
  const perDay = typeof patients === "number" ? arrivalsPerDay(program) : replayedPerDay(patients);
  const stayMinutes: number[] = [];
  try {
    const result = engine.replicate(
      period,
      0,
      0,
      { visit: ({ arrival, departure }) => void stayMinutes.push(departure - arrival) },
      { arrivals, isSurvey: true, saturationLimit: NO_LIMIT },
    );
    const resources = result.work.map(({ takes, minutes }, index) => {
      const places =
        (program.resources[index].carries * result.resources[index].dutyMinutes) / (period.to - period.from);
      const asked = ((minutes / result.patients) * perDay) / DAY;
      return takes > 0 && places > 0
        ? { load: asked / places, meanMinutes: minutes / takes }
        : { load: 0, meanMinutes: 0 };
    });
    return { stayMinutes, isComplete: result.saturatedAfter === undefined, resources };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
