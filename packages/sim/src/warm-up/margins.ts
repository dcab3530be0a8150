/** Chooses the warm-up and the cool-down: long enough for the beds to fill, and then for the queues to settle. */
import { MAX_MARGIN_DAYS, type Margins, USUAL_MARGINS, WARM_UP_DAYS } from "../arrivals/period.ts";
import type { Replay } from "../arrivals/replay.ts";
import type { Program } from "../compile/program.ts";
import type { Engine } from "../engine/engine.ts";
import { InputError } from "../input-error.ts";
import { DAY } from "../local-time.ts";
import { NONE } from "../portable/instructions.ts";
import { quantile, sum } from "../statistics.ts";
import { type Survey, survey } from "./survey.ts";

/** The first survey only has to tell an ordinary department from the rest. The second gives loads to about 3%. */
const SURVEYED_PATIENTS = { first: 300, second: 2000 };
/**
 * Shares of the census that a warm-up may leave out. A missing tenth soon fills, and lowers the mean census of four weeks by
 * only 0.3%.
 */
const MISSING_CENSUS = { usual: 0.1, chosen: 0.005 };
/** After three relaxation times, a queue that began empty is within 1% of its mean length. */
const RELAXATION_TIMES = 3;
const MAX_CHOSEN_DAYS = 730;

/** Higher loads are capped at these, since the relaxation time has no bound as the load nears 1. */
const MAX_LOAD = { firstSurvey: 0.85, withRelief: 0.9, otherwise: 0.97 };
/** Above this load a queue never settles, and a longer warm-up would only make it longer. */
const OVERLOAD = 1.05;
/** A queue that relaxes more slowly than this is not that of an ordinary department. */
const SLOW_QUEUE_DAYS = 4;

/** The share of the steady census that an empty department still lacks after so many days. */
function missingCensus(stayMinutes: readonly number[], days: number): number {
  let beyond = 0;
  for (const stay of stayMinutes) beyond += Math.max(0, stay - days * DAY);
  return beyond === 0 ? 0 : beyond / sum(stayMinutes);
}

const hasLongStays = (stayMinutes: readonly number[]): boolean =>
  missingCensus(stayMinutes, WARM_UP_DAYS) > MISSING_CENSUS.usual;

function daysToFill(stayMinutes: readonly number[]): number {
  let [low, high] = [0, MAX_CHOSEN_DAYS];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (missingCensus(stayMinutes, middle) > MISSING_CENSUS.chosen) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** That of an M/M/c queue: 1 / (cμ (1 - √ρ)²). */
function relaxationDays(meanMinutes: number, places: number, load: number): number {
  return meanMinutes === 0 ? 0 : meanMinutes / DAY / places / (1 - Math.sqrt(load)) ** 2;
}

/** Whether a long queue for the resource can shorten itself: patients leave, overflow or take another. */
export function hasRelief({ canLeaveUnseen, resources, claims }: Program, resource: number): boolean {
  const needs = claims.flatMap((claim) => claim.needs).filter((need) => need.resources.includes(resource));
  const hasAlternative = needs.some(({ options }) => options.length > 1 || options[0].when !== NONE);
  return canLeaveUnseen || resources[resource].overflow !== undefined || hasAlternative;
}

function isOrdinary(program: Program, { stayMinutes, isComplete, resources }: Survey): boolean {
  const isSlow = resources.some(({ load, meanMinutes }, index) => {
    const { peak, carries } = program.resources[index];
    const days = relaxationDays(meanMinutes, peak * carries, Math.min(load, MAX_LOAD.firstSurvey));
    // Work in the background can keep a resource for days after a short visit.
    return meanMinutes > WARM_UP_DAYS * DAY || (days > SLOW_QUEUE_DAYS && !hasRelief(program, index));
  });
  return isComplete && !isSlow && !hasLongStays(stayMinutes);
}

function daysToSettle(program: Program, found: Survey | undefined): number {
  if (!found || isOrdinary(program, found)) return 0;
  if (!found.isComplete) return MAX_CHOSEN_DAYS;
  const filling = found.resources.map(({ meanMinutes }) => (-Math.log(MISSING_CENSUS.chosen) * meanMinutes) / DAY);
  const queueing = found.resources.map(({ load, meanMinutes }, index) => {
    const { peak, carries } = program.resources[index];
    const isRelieved = hasRelief(program, index);
    if (load > OVERLOAD && !isRelieved) return 0;
    const trusted = Math.min(load, isRelieved ? MAX_LOAD.withRelief : MAX_LOAD.otherwise);
    return RELAXATION_TIMES * relaxationDays(meanMinutes, peak * carries, trusted);
  });
  return Math.max(daysToFill(found.stayMinutes), ...filling) + Math.max(0, ...queueing);
}

/** What the caller states comes first, then what the model states. `needed` is called only if one is left to choose. */
function marginsFrom({ margins }: Program, stated: Partial<Margins>, needed: () => number): Margins {
  const { warmUpDays = margins.warmUpDays, coolDownDays = margins.coolDownDays } = stated;
  for (const days of [warmUpDays, coolDownDays]) {
    if (days !== undefined && !(Number.isInteger(days) && days >= 0 && days <= MAX_MARGIN_DAYS)) {
      throw new InputError(
        `A warm-up or a cool-down is a whole number of days from 0 to ${MAX_MARGIN_DAYS}, not ${days}.`,
      );
    }
  }
  if (warmUpDays !== undefined && coolDownDays !== undefined) return { warmUpDays, coolDownDays };
  const days = Math.min(MAX_CHOSEN_DAYS, Math.ceil(needed()));
  // A run ends when its last scored patient leaves, so a generous cool-down costs little.
  const chosen = days > WARM_UP_DAYS ? { warmUpDays: days, coolDownDays: days } : USUAL_MARGINS;
  return { warmUpDays: warmUpDays ?? chosen.warmUpDays, coolDownDays: coolDownDays ?? chosen.coolDownDays };
}

export function generatedMargins(engine: Engine, stated: Partial<Margins> = {}): Margins {
  const { program } = engine;
  if (program.arrivals.kind === "listed") return { warmUpDays: 0, coolDownDays: 0 };
  return marginsFrom(program, stated, () => {
    // A small survey could miss a rare step that takes weeks.
    if (program.longestScaleMinutes <= WARM_UP_DAYS * DAY) {
      const first = survey(engine, SURVEYED_PATIENTS.first);
      if (!first || isOrdinary(program, first)) return 0;
    }
    return daysToSettle(program, survey(engine, SURVEYED_PATIENTS.second));
  });
}

/** Records that were never closed look like very long stays, so those above this quantile are cut to it. */
const TRUSTED_STAYS = 0.995;

/** `observedStayMinutes` count as well as the model's, since a calibration will move the model towards them. */
export function replayMargins(
  engine: Engine,
  replay: Replay,
  stated: Partial<Margins> = {},
  observedStayMinutes: readonly number[] = [],
): Margins {
  return marginsFrom(engine.program, stated, () => {
    const longest = quantile(observedStayMinutes, TRUSTED_STAYS);
    const observed = observedStayMinutes.map((stay) => Math.min(stay, longest));
    return Math.max(
      daysToSettle(engine.program, survey(engine, replay)),
      hasLongStays(observed) ? daysToFill(observed) : 0,
    );
  });
}
