/** Who is on duty when: a resource's `capacity`, `schedule` or `shifts`, as one timetable. */

import { DAY, HOUR, hourOfWeek, modulo } from "../local-time.ts";
import type { Resource, WrittenShift } from "../model/schema.ts";
import type { Where } from "../model/where.ts";
import { scheduleIn } from "../model/written-schedule.ts";
import { Duty, NONE } from "../portable/instructions.ts";
import { between, type Level, piecesOf, type Span, usualWeek } from "../schedule/schedule.ts";
import { parseDates, parseDays } from "../schedule/span-text.ts";
import type { ResourceSpec, Timetable } from "./program.ts";
import type { Scope } from "./scope.ts";

const MAX_CAPACITY = 100_000;
const MAX_SHIFT_STAFF = 200;
const MAX_TOTALS = 8;

type Staffing = Pick<ResourceSpec, "planned" | "assured" | "shifts" | "peak">;

/** The time of the shift with this index, its last minutes, or one of its breaks. */
interface Stint extends Span {
  readonly shift: number;
  readonly duty: Duty;
}

/** The shifts that are under way, with their duties. Null where the dates end and the week applies again. */
interface Stretch {
  readonly from: number;
  readonly to: number;
  readonly duties: ReadonlyMap<number, Duty> | null;
}

/** All that does not depend on the parameters. */
interface Layout {
  readonly weekly: readonly Stretch[];
  readonly dated: readonly Stretch[];
  /** By shift, once a resource with its own people has asked for them. */
  duties?: readonly Timetable[];
  /** The latest totals, by the counts that they are for. */
  readonly totals: Map<string, Timetable>;
}

export function minuteOfDay(clockTime: string): number {
  const [hours, minutes] = clockTime.split(":").map(Number);
  return modulo(hours * HOUR + minutes, DAY);
}

function stintsOf(
  { from, to, days, dates, breaks = [], finishingMinutes }: WrittenShift,
  shift: number,
  where: Where,
): Stint[] {
  const own: Stint = {
    ...between(minuteOfDay(from), minuteOfDay(to)),
    days: days === undefined ? undefined : where.at("days").reading(() => parseDays(days)),
    dates: dates === undefined ? undefined : where.at("dates").reading(() => parseDates(dates)),
    shift,
    duty: Duty.On,
  };
  const pauses = breaks.map((pause, index) => {
    const span = between(own.from + modulo(minuteOfDay(pause.from) - own.from, DAY), minuteOfDay(pause.to));
    if (span.to > own.to) where.at("breaks", index).fail("a break must lie within its shift.");
    return { ...own, ...span, duty: Duty.OnBreak };
  });
  const end = finishingMinutes
    ? [{ ...own, from: Math.max(own.from, own.to - finishingMinutes), duty: Duty.Finishing }]
    : [];
  // These come later, so that they replace their shift's duty.
  return [own, ...end, ...pauses];
}

function layOut(stints: readonly Stint[]): Layout {
  const { weekly, dated } = piecesOf(stints);
  const stretches = (day: number, pieces: (typeof weekly)[number]): Stretch[] =>
    pieces.map(({ from, to, spans }) => ({
      from: day * DAY + from,
      to: day * DAY + to,
      duties: new Map(spans.map(({ shift, duty }) => [shift, duty])),
    }));
  const backToWeek = (from: number): Stretch => ({ from, to: from, duties: null });
  return {
    totals: new Map(),
    weekly: weekly.flatMap((pieces, weekday) => stretches(weekday, pieces)),
    dated: [...dated].flatMap(([day, pieces]) => [
      ...stretches(day, pieces),
      ...(dated.has(day + 1) ? [] : [backToWeek((day + 1) * DAY)]),
    ]),
  };
}

/** A model is compiled for each point of a calibration, and laying out a year of dates takes longer than all the rest. */
const layouts = [new WeakMap<object, Layout>(), new WeakMap<object, Layout>()];

function layoutOf(resource: Resource, where: Where, isUndated: boolean, read: () => Stint[]): Layout {
  const known = layouts[Number(isUndated)];
  if (!known.has(resource)) {
    const stints = read();
    known.set(
      resource,
      where.reading(() => layOut(isUndated ? usualWeek(stints) : stints)),
    );
  }
  return known.get(resource) as Layout;
}

function append(levels: Level[], from: number, count: number): void {
  if (count !== levels.at(-1)?.count) levels.push({ from, count });
}

/** Each shift's count is one number, or one for each hour of the week. */
function totalOf(layout: Layout, counts: readonly (number | Float64Array)[]): Timetable {
  const key = counts.join(";");
  const total = layout.totals.get(key) ?? addedUp(layout, counts);
  if (layout.totals.size > MAX_TOTALS) layout.totals.clear();
  layout.totals.set(key, total);
  return total;
}

function addedUp({ weekly, dated }: Layout, counts: readonly (number | Float64Array)[]): Timetable {
  const step = counts.every((count) => typeof count === "number") ? DAY : HOUR;
  const levelsOf = (stretches: readonly Stretch[], hourAt: (minute: number) => number): Level[] => {
    const levels: Level[] = [];
    for (const { from, to, duties } of stretches) {
      if (!duties) append(levels, from, NONE);
      for (let at = from; duties && at < to; at += step - modulo(at, step)) {
        let total = 0;
        for (const [shift, duty] of duties) {
          const count = counts[shift];
          if (duty >= Duty.On) total += typeof count === "number" ? count : count[hourAt(at)];
        }
        append(levels, at, total);
      }
    }
    return levels;
  };
  return { weekly: levelsOf(weekly, (minute) => Math.floor(minute / HOUR)), dated: levelsOf(dated, hourOfWeek) };
}

/** For each shift, the times at which its duty changes. It is off duty before the first. */
function dutiesOf(layout: Layout, shifts: number): Timetable[] {
  const timetables = Array.from(
    { length: shifts },
    (): Record<keyof Timetable, Level[]> => ({ weekly: [], dated: [] }),
  );
  for (const part of ["weekly", "dated"] as const) {
    let before: number[] = [];
    for (const { from, duties } of layout[part]) {
      const now = [...(duties?.keys() ?? [])];
      for (const shift of [...before, ...now]) append(timetables[shift][part], from, duties?.get(shift) ?? Duty.Off);
      before = now;
    }
  }
  return timetables;
}

const mostIn = ({ weekly, dated }: Timetable): number =>
  [...weekly, ...dated].reduce((most, { count }) => Math.max(most, count), 0);

function headcount(planned: Timetable): Staffing {
  return { planned, assured: planned, shifts: [], peak: Math.ceil(mostIn(planned)) };
}

function staffingOf(scope: Scope, resource: Resource, where: Where, isUndated: boolean): Staffing {
  const { capacity, schedule, shifts } = resource;
  if ([capacity, schedule, shifts].filter((given) => given !== undefined).length !== 1)
    where.fail('give one of "capacity", "schedule" and "shifts".');
  if (capacity !== undefined) {
    const weekly: Level[] = [];
    for (const [hour, count] of scope.weekly(capacity, where.at("capacity"), MAX_CAPACITY).entries())
      append(weekly, hour * HOUR, count);
    return headcount({ weekly, dated: [] });
  }
  if (shifts) {
    const at = where.at("shifts");
    const layout = layoutOf(resource, at, isUndated, () =>
      shifts.flatMap((own, shift) => stintsOf(own, shift, at.at(shift))),
    );
    const staff = shifts.map((own, shift) => scope.fixed(own.staff, at.at(shift, "staff"), 0, MAX_SHIFT_STAFF));
    layout.duties ??= dutiesOf(layout, shifts.length);
    const planned = totalOf(layout, staff);
    const rounded = (round: (count: number) => number): Timetable =>
      staff.every(Number.isInteger) ? planned : totalOf(layout, staff.map(round));
    return {
      planned,
      assured: rounded(Math.floor),
      peak: mostIn(rounded(Math.ceil)),
      shifts: layout.duties.map((duty, shift) => ({
        staff: staff[shift],
        from: minuteOfDay(shifts[shift].from),
        duty,
      })),
    };
  }
  const entries = scheduleIn(resource, where);
  const layout = layoutOf(resource, where.at("schedule"), isUndated, () =>
    entries.map((span, shift) => ({ ...span, shift, duty: Duty.On })),
  );
  const counts = entries.map(({ count, where: at }) => {
    if (typeof count === "number") return scope.fixed(count, at, 0, MAX_CAPACITY);
    const hours = scope.weekly(count, at, MAX_CAPACITY);
    return hours.every((own) => own === hours[0]) ? hours[0] : hours;
  });
  const staffing = headcount(totalOf(layout, counts));
  if (staffing.peak > MAX_CAPACITY) where.at("schedule").fail(`its spans add up to more than ${MAX_CAPACITY}.`);
  return staffing;
}

/** With `isUndated`, every week is the usual one. */
export function compileResource(
  scope: Scope,
  name: string,
  resource: Resource,
  where: Where,
  isUndated: boolean,
): ResourceSpec {
  const staffing = staffingOf(scope, resource, where, isUndated);
  const carries = scope.whole(resource.carries ?? 1, where.at("carries"), 1, 1000);
  return {
    name,
    kind: resource.kind ?? "staff",
    strictOrder: resource.strictOrder ?? false,
    ...staffing,
    carries,
    where,
    individual: staffing.shifts.length > 0 || carries > 1 || resource.external !== undefined,
    dispatched: false,
    usualColumn: NONE,
  };
}
