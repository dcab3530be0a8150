/** Lays a program out as a flat list of numbers, in the order in which the core's classes read their fields. */
import { dateFactor } from "../arrivals/dates.ts";
import { endOfArrivals, type Period } from "../arrivals/period.ts";
import { labelsByAcuity, type Replay } from "../arrivals/replay.ts";
import { saltOf } from "../compile/assembler.ts";
import type { ClaimSpec, DurationSpec, Preset, Program, ResourceSpec, Timetable } from "../compile/program.ts";
import { DAY, type DayRange, daysIn, HOUR, HOURS_A_WEEK, minuteOfWeek } from "../local-time.ts";
import { ArrivalKind, Column, Duty, NONE } from "../portable/instructions.ts";
import { EVERY_DAY } from "../schedule/schedule.ts";
import { sum } from "../statistics.ts";

/** A list is written as its length and then its items. */
export class Writer {
  private buffer: Float64Array;
  private length = 0;

  constructor(capacity = 2048) {
    this.buffer = new Float64Array(capacity);
  }

  put(...values: readonly (number | boolean)[]): void {
    this.makeRoom(values.length);
    for (const value of values) this.buffer[this.length++] = Number(value);
  }

  numbers(values: ArrayLike<number>): void {
    this.put(values.length);
    this.makeRoom(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
  }

  list<Item>(items: readonly Item[], write: (item: Item, index: number) => void): void {
    this.put(items.length);
    items.forEach(write);
  }

  written(): Float64Array {
    return this.buffer.subarray(0, this.length);
  }

  private makeRoom(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const grown = new Float64Array(2 * (this.length + count));
    grown.set(this.written());
    this.buffer = grown;
  }
}

export function encodeProgram(program: Program): Float64Array {
  const out = new Writer();
  for (const table of [program.code, program.numbers, program.formulas, program.salts]) out.numbers(table);
  out.list(program.durations, (duration) => encodeDuration(out, duration));
  out.list(program.claims, (claim, index) => encodeClaim(out, claim, index, program.resources));
  out.list(program.reactions, ({ message, entry, local }) => out.put(message, entry, local));
  out.list(program.timedMessages, ({ message, at }) => out.put(message, at));
  out.numbers(program.acuityLevels);
  out.numbers(program.milestones.map(({ column }) => column));
  out.put(program.area?.column ?? Column.Zero, program.grade?.column ?? Column.Zero);
  out.put(program.columns, program.locals, program.holdings, program.notedSteps.length > 0);
  out.list(program.dayFactors, ({ name, sd, persistence, changesAt }) =>
    out.put(saltOf(`day factor ${name}`), Math.log1p(sd * sd), persistence, changesAt),
  );

  const marks = marksOf(program);
  out.numbers(marks);
  out.list(program.resources, (resource, index) => encodeResource(out, resource, index, program, marks));
  out.list(program.books, ({ resource, slotMinutes, reserved }, index) => {
    out.put(index, slotMinutes);
    encodeTimetable(out, program.resources[resource].assured, marks, NONE);
    out.numbers(marks.map((minute) => reserved[Math.floor(minute / HOUR)]));
  });
  return out.written();
}

/** A year of shifts outlasts a compilation, and going through it again took longer than the rest of the encoding. */
const encodedDates = new WeakMap<Timetable, Record<"marks" | "starts" | "counts", Float64Array>>();

/** The first of the `counts` is for the caller to fill in. */
function datesOf(timetable: Timetable): Record<"marks" | "starts" | "counts", Float64Array> {
  const starts = (): number[] => timetable.dated.map(({ from }) => from);
  const encoded = encodedDates.get(timetable) ?? {
    marks: Float64Array.from(new Set(starts().map(minuteOfWeek))),
    starts: Float64Array.from([-Infinity, ...starts(), Infinity]),
    counts: Float64Array.from([0, ...timetable.dated.map(({ count }) => count)]),
  };
  encodedDates.set(timetable, encoded);
  return encoded;
}

/** The minutes of the week at which the clock ticks. A change on a date is looked for at its minute of every week. */
function marksOf({ resources, timedMessages }: Program): number[] {
  const marks = new Set(Array.from({ length: HOURS_A_WEEK }, (_, hour) => hour * HOUR));
  for (const { at } of timedMessages) marks.add(at);
  for (const { planned, shifts } of resources) {
    for (const { from } of shifts) for (const weekday of EVERY_DAY) marks.add(weekday * DAY + from);
    for (const timetable of [planned, ...shifts.map(({ duty }) => duty)]) {
      for (const { from } of timetable.weekly) marks.add(from);
      for (const minute of datesOf(timetable).marks) marks.add(minute);
    }
  }
  return [...marks].sort((a, b) => a - b);
}

/** `before` holds until the first level. */
function encodeTimetable(out: Writer, timetable: Timetable, marks: readonly number[], before: number): void {
  const [{ weekly }, { starts, counts }] = [timetable, datesOf(timetable)];
  let passed = 0;
  out.numbers(
    marks.map((minute) => {
      if (passed < weekly.length && weekly[passed].from === minute) passed++;
      return passed > 0 ? weekly[passed - 1].count : before;
    }),
  );
  out.numbers(starts);
  out.numbers(counts.fill(before, 0, 1));
}

function encodeDuration(out: Writer, { family, a, b, c, draw, shares, adjustment }: DurationSpec): void {
  out.put(family, a, b, c, draw, shares !== undefined);
  if (shares) out.numbers(shares);
  out.put(adjustment !== undefined);
  if (adjustment) out.put(adjustment.recordedColumn, adjustment.factor, adjustment.offset, adjustment.max);
}

const hasOverflow = ({ overflow }: ResourceSpec): boolean => overflow !== undefined;

function encodeClaim(out: Writer, claim: ClaimSpec, index: number, all: readonly ResourceSpec[]): void {
  out.put(index);
  out.list(claim.needs, ({ options, resources, same }) => {
    out.list(options, ({ resource, when }) => out.put(resource, when));
    out.numbers(resources);
    out.put(same);
  });
  const { priority, ageing, watches, kind, preempts, ifInterrupted, interruptedAt, exclusive } = claim;
  out.put(priority, ageing, watches, kind, preempts, ifInterrupted === "resume", interruptedAt, exclusive);
  out.numbers(claim.resources.filter((resource) => hasOverflow(all[resource])));
  out.numbers(claim.resources.filter((resource) => all[resource].strictOrder));
}

function encodeResource(
  out: Writer,
  resource: ResourceSpec,
  index: number,
  { claims, resources }: Program,
  marks: number[],
): void {
  const { name, planned, shifts, peak, carries, individual, dispatched, usualColumn, external } = resource;
  out.put(index, saltOf(`roster ${name}`), resource.kind !== "staff");
  encodeTimetable(out, planned, marks, NONE);
  out.list(shifts, ({ staff, from, duty }) => {
    out.put(staff, from);
    encodeTimetable(out, duty, marks, Duty.Off);
  });
  const members = shifts.length === 0 ? peak : sum(shifts.map(({ staff }) => Math.ceil(staff)));
  out.put(peak, carries, individual, individual ? members : 0, dispatched);
  out.numbers([...claims.keys()].filter((claim) => claims[claim].resources.includes(index)));
  out.put(usualColumn, external?.callIn ?? NONE, external?.staysOn ?? NONE);
  const overflowBit = hasOverflow(resource) ? 1 << resources.slice(0, index).filter(hasOverflow).length : 0;
  out.put(resource.overflow ?? NONE, overflowBit, resource.strictOrder);
}

/** Encoding a replay anew for each replication took an eighth of a calibration. */
const encodedColumns = new WeakMap<readonly number[], Float64Array>();

function encodeColumn(values: readonly number[]): Float64Array {
  let encoded = encodedColumns.get(values);
  if (!encoded) {
    encoded = new Float64Array(values.length + 1);
    encoded[0] = values.length;
    encoded.set(values, 1);
    encodedColumns.set(values, encoded);
  }
  return encoded;
}

/** Writes the start of a replay, and returns the parts that follow it. */
export function encodeReplay(out: Writer, replay: Replay, program: Program): Float64Array[] {
  out.put(ArrivalKind.Replayed);
  out.numbers(labelsByAcuity(program.acuityLevels));
  const extras = program.replayed.flatMap(({ name, column, labels }) => {
    const values = replay.extras?.[name];
    return values ? [[Float64Array.of(column, labels.length, ...labels), encodeColumn(values)]] : [];
  });
  return [
    ...[replay.times, replay.acuity, replay.mode].map(encodeColumn),
    Float64Array.of(extras.length),
    ...extras.flat(),
  ];
}

/** The local `days` cover the period with its margins. */
export function encodeArrivals(out: Writer, { arrivals, where }: Program, period: Period, days: DayRange): void {
  const presets = (pairs: readonly Preset[]): void =>
    out.numbers(pairs.flatMap(({ column, value }) => [column, value]));
  if (arrivals.kind === "none") {
    where.fail('the model has no "arrivals". Add them, or replay a file with --arrivals.');
  } else if (arrivals.kind === "listed") {
    out.put(ArrivalKind.Listed);
    out.list(arrivals.patients, (patient) => {
      out.put(patient.at);
      presets(patient.presets);
    });
  } else {
    out.put(arrivals.kind === "poisson" ? ArrivalKind.Poisson : ArrivalKind.PreviousRate);
    out.list(arrivals.streams, (stream) => {
      out.numbers(stream.perHour);
      presets(stream.presets);
    });
    const { daySd, weekSd, dayFactors, dateFactors } = arrivals;
    out.put(daySd, weekSd);
    out.numbers(dayFactors);
    out.numbers(dateFactors ? Array.from(daysIn([days]), (day) => dateFactor(dateFactors, day)) : []);
    out.put(days.first, endOfArrivals(period) - period.start, (period.hourZero ?? period.start) - period.start);
  }
}
