/** Who is on duty when: the `resources` section's capacities and shifts. */

import { labelsCovered } from "../expression/table-keys.ts";
import { DAY, HOUR, modulo, WEEK, WEEKDAYS } from "../local-time.ts";
import type { Resource, Shift } from "../model/schema.ts";
import type { Where } from "../model/where.ts";
import { NONE } from "../portable/instructions.ts";
import type { ResourceSpec, ShiftSpec, Span } from "./program.ts";
import type { Scope } from "./scope.ts";

const MAX_CAPACITY = 100_000;
const MAX_SHIFT_STAFF = 200;

export function minuteOfDay(clockTime: string): number {
  const [hours, minutes] = clockTime.split(":").map(Number);
  return modulo(hours * HOUR + minutes, DAY);
}

export function weekdaysOf(days: string | undefined, where: Where): number[] {
  return [...new Set(labelsCovered(days ?? "mon-sun", WEEKDAYS, where))];
}

export function spanAt(spans: readonly Span[], minuteOfWeek: number): Span | undefined {
  for (const span of spans) if (modulo(minuteOfWeek - span.start, WEEK) < span.minutes) return span;
  return undefined;
}

/** A span that ends when it starts lasts all day. */
function lengthOf({ from, to }: { from: string; to: string }): number {
  return modulo(minuteOfDay(to) - minuteOfDay(from), DAY) || DAY;
}

function compileShift(scope: Scope, shift: Shift, where: Where): ShiftSpec {
  const from = minuteOfDay(shift.from);
  const minutes = lengthOf(shift);
  const starts = weekdaysOf(shift.days, where.at("days")).map((weekday) => weekday * DAY + from);
  const breaks = (shift.breaks ?? []).flatMap((pause, index) => {
    const after = modulo(minuteOfDay(pause.from) - from, DAY);
    if (after + lengthOf(pause) > minutes) where.at("breaks", index).fail("a break must lie within its shift.");
    return starts.map((start) => ({ start: start + after, minutes: lengthOf(pause) }));
  });
  const staff = scope.fixed(shift.staff, where.at("staff"), 0, MAX_SHIFT_STAFF);
  return { staff, spans: starts.map((start) => ({ start, minutes })), breaks };
}

/** The members at work at a minute of the week. Each shift's staff, or the headcount, passes through `round`. */
export function staffAt(
  { headcount, shifts }: Pick<ResourceSpec, "headcount" | "shifts">,
  minuteOfWeek: number,
  round: (staff: number) => number,
): number {
  if (headcount) return round(headcount[Math.floor(minuteOfWeek / HOUR)]);
  let total = 0;
  for (const { staff, spans, breaks } of shifts) {
    if (spanAt(spans, minuteOfWeek) && !spanAt(breaks, minuteOfWeek)) total += round(staff);
  }
  return total;
}

/** The minutes of the week at which someone comes or goes. */
export function shiftChanges(shifts: readonly ShiftSpec[]): number[] {
  const spans = shifts.flatMap((shift) => [...shift.spans, ...shift.breaks]);
  return [...new Set(spans.flatMap(({ start, minutes }) => [start % WEEK, (start + minutes) % WEEK]))];
}

export function compileResource(scope: Scope, name: string, resource: Resource, where: Where): ResourceSpec {
  const { capacity, kind = "staff" } = resource;
  if ((capacity === undefined) === (resource.shifts === undefined)) where.fail('give either "capacity" or "shifts".');
  const headcount = capacity === undefined ? undefined : scope.weekly(capacity, where.at("capacity"), MAX_CAPACITY);
  const shifts = (resource.shifts ?? []).map((shift, index) => compileShift(scope, shift, where.at("shifts", index)));
  const levels = headcount ?? shiftChanges(shifts).map((minute) => staffAt({ shifts }, minute, Math.ceil));
  const peak = Math.ceil(Math.max(...levels));
  const carries = scope.whole(resource.carries ?? 1, where.at("carries"), 1, 1000);
  const individual = shifts.length > 0 || carries > 1 || resource.external !== undefined;
  const strictOrder = resource.strictOrder ?? false;
  return {
    name,
    kind,
    strictOrder,
    headcount,
    shifts,
    peak,
    carries,
    where,
    individual,
    dispatched: false,
    usualColumn: NONE,
  };
}
