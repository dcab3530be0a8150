/** The end of a visit to `general`: boarding until a ward takes the patient, or the discharge. */

import { clockOf, type Distribution, mean, round, type Step, WEEKDAYS } from "@edtwin/sim";
import type { Boarding } from "../estimates/departure.ts";
import { meanOf } from "../estimates/empirical.ts";
import { BLOCK_HOURS, limitsOfKinds, type Turns, type WardDays } from "../estimates/ward-days.ts";
import { interpolate } from "../estimates/ward-use.ts";
import { BOARDERS } from "../observed/recorded.ts";
import { type Draft, minutes } from "./draft.ts";

/** The parameter that says by how many percent boarding grows for each percent more admissions. Scenarios read it. */
export const BOARDING_ELASTICITY = "boardingElasticity";
/** The parameter that multiplies all boarding. The level of the baseline days goes there. */
export const BOARDING_LEVEL = "boardingLevel";

/** The attribute that multiplies how full the hospital is, where boarding goes by the kind of day. More admissions raise it. */
export const WARD_PRESSURE = "wardPressure";

/** Declares how full the hospital is, and returns the name of the level of boarding. */
function writeFullness(draft: Draft, { rhythm: { daySd, persistence, elasticity }, level, own }: Boarding): string {
  if (elasticity > 0) draft.fixed(BOARDING_ELASTICITY, elasticity);
  draft.dayFactors.hospitalFullness = {
    sd: daySd,
    ...("startHour" in own ? { persistence: own.persistence, changesAtHour: own.startHour } : { persistence }),
  };
  return draft.fixed(BOARDING_LEVEL, level);
}

/** Returns the factor for each hour of the day. */
function writeRhythm(draft: Draft, boarding: Boarding): Distribution["factor"] {
  const [{ byHour, byWeekday }, name] = [boarding.rhythm, writeFullness(draft, boarding)];
  const hours = (weekday: number): string[] =>
    byHour.map((factor) => `${round(factor * weekday, 3)} * ${name} * hospitalFullness`);
  return byWeekday.every((factor) => factor === 1) ? hours(1) : { by: "weekday", values: byWeekday.map(hours) };
}

const kindName = (kind: number): string => `fullness ${kind + 1}`;

/** Returns the steps that look up the kind of day, at the decision to admit. */
function writeKindsOfDay(draft: Draft, days: WardDays, daySd: number): Step[] {
  const [limits, factors] = [limitsOfKinds(days, daySd).map((limit) => round(limit, 4)), days.byWeekday];
  const loads = WEEKDAYS.map(
    (_, weekday) =>
      `${WARD_PRESSURE} * hospitalFullness * if(hour < ${days.startHour}, ${factors[(weekday + 6) % 7]}, ${factors[weekday]})`,
  );
  const shares = limits.map((limit, kind) => [
    kindName(kind),
    `wardLoad > ${limits[kind - 1] ?? 0} and wardLoad <= ${limit}`,
  ]);
  const fullest = { [kindName(limits.length)]: "rest" };
  Object.assign(draft.patients, { [WARD_PRESSURE]: 1, wardLoad: 0 });
  draft.patients.wardDay = { shares: { ...Object.fromEntries(shares.map(([name]) => [name, 0])), ...fullest } };
  return [
    { set: { wardLoad: { by: "weekday", values: loads } } },
    { set: { wardDay: { shares: { ...Object.fromEntries(shares), ...fullest } } } },
  ];
}

/** A table by kind of day and by block of hours. */
function byKindAndBlock<Cell>(cells: readonly (readonly Cell[])[]) {
  const spanOf = (block: number): string => [block, block + 1].map((edge) => clockOf(edge * BLOCK_HOURS)).join("-");
  const byHour = (blocks: readonly Cell[]) => ({
    by: "hour",
    values: Object.fromEntries(blocks.map((own, block) => [spanOf(block), own])),
  });
  return { by: "wardDay", values: cells.map(byHour) };
}

/** A wait for a ward is never shortened to less than this share, however late the patient came to it. */
const LEAST_SHARE_OF_WAIT = 0.25;
/**
 * Of the minutes that a patient gains before queuing for a ward, the share that is lost again. It would be all of them, but the rush
 * that delays a patient also lengthens the ward's queue. The model lacks that, so with all it would have too few very bad days.
 */
const SHARE_LOST = 0.6;
/** On the easiest kind of day, all but this share of the waits are only the move. */
const SHARE_QUEUING_ON_EASY_DAYS = 0.1;

/**
 * Returns the step that looks up the usual door to doctor, and the share by which each minute less
 * lengthens the boarding. Only those who queue for the ward lose what they gained.
 */
function writeTurns(draft: Draft, { shares, minutes }: WardDays, { strictness, doorToDoctor }: Turns): Step {
  const move = mean(minutes[0].map((points) => interpolate(shares, points, 1 - SHARE_QUEUING_ON_EASY_DAYS)));
  const lengthening = minutes.map((blocks) =>
    blocks.map((points) => {
      const queuing = 1 - interpolate(points, shares, move);
      return round((SHARE_LOST * strictness * queuing) / Math.max(move, meanOf({ shares, minutes: points })), 3) || 0;
    }),
  );
  Object.assign(draft.patients, { usualDoorToDoctor: 0, lengthening: 0 });
  return { set: { usualDoorToDoctor: byKindAndBlock(doorToDoctor), lengthening: byKindAndBlock(lengthening) } };
}

function byKindOfDay(draft: Draft, { shares, minutes, turns }: WardDays, level: string): Distribution["empirical"] {
  const scale = turns
    ? `max(${LEAST_SHARE_OF_WAIT} * ${level}, ${level} + lengthening * (usualDoorToDoctor + consultation - ${draft.untilSeen()}))`
    : level;
  return { shares: [...shares], minutes: byKindAndBlock(minutes), scale };
}

/** A replayed patient boards for as long as was recorded, which brings the hospital's full days along. */
function writeBoarding(draft: Draft, boarding: Boarding): Distribution {
  const { own } = boarding;
  if ("shares" in own) {
    const empirical =
      "startHour" in own
        ? byKindOfDay(draft, own, writeFullness(draft, boarding))
        : { ...own, scale: writeRhythm(draft, boarding) };
    return { empirical, recorded: ["decision", "departure"] };
  }
  // A long work-up and long boarding may go together, which the difference of two variances cannot show.
  const sd = draft.byLevel(({ index }, suffix, whom) => {
    const [typical, meaning] = [own[index].sd, minutes(`Standard deviation of boarding${whom}`)];
    return draft.fitsEachLevel && typical >= 5
      ? draft.scaled(`boardingSd${suffix}`, typical, [3, 2], meaning)
      : typical;
  });
  return {
    lognormal: { mean: draft.byLevel(({ index }) => own[index].mean), sd },
    factor: writeRhythm(draft, boarding),
  };
}

export function writeDeparture(draft: Draft): Step {
  const { recorded, lacksNurses, discharge, boarding: read } = draft.estimates;
  draft.durations.boarding = read ? writeBoarding(draft, read) : 0;
  const wait: Step = { delay: "boarding", ...(recorded.decisionToAdmit && { records: "decision" }) };
  const days = read && "startHour" in read.own ? read.own : undefined;
  const lookUps = read &&
    days && [
      ...writeKindsOfDay(draft, days, read.rhythm.daySd),
      ...(days.turns ? [writeTurns(draft, days, days.turns)] : []),
    ];
  const boarding: Step = {
    when: BOARDERS.map((name) => `outcome == '${name}'`).join(" or "),
    ...(lookUps ? { sequence: [...lookUps, wait] } : wait),
  };
  if (!discharge) return boarding;
  draft.durations.discharge = { empirical: discharge.minutes };
  if (!lacksNurses) return { choice: [boarding, { delay: "discharge", records: "decision" }] };
  const description = "The share of a discharge's time that is work, when few others wait for one";
  draft.durations.discharge.factor = draft.scaled("dischargeFactor", 0.85, [3, 1.3], { description });
  const decided: Step = { delay: "decided", duration: 0, records: "decision" };
  return { choice: [boarding, { sequence: [decided, { task: "discharge", needs: "careTeam" }] }] };
}
