/** A week of staffing as a grid of shifts by days, and as the text that the API takes. */

export interface Week {
  /** The hours at which shifts start, rising. Each shift lasts until the next starts, the last one over midnight. */
  readonly starts: readonly number[];
  /** By shift, and then by the day on which it starts, from Monday. */
  readonly staff: readonly (readonly number[])[];
}

const DAYS = [0, 1, 2, 3, 4, 5, 6];
const DAY_CODES = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const HOURS_A_WEEK = 168;
const USUAL_STARTS = [0, 8, 16];
const LONGEST_SHIFT = 12;

/** From 1 to 24, and so earlier than the start for a shift over midnight. */
export const endOf = ({ starts }: Pick<Week, "starts">, shift: number): number =>
  starts[(shift + 1) % starts.length] || 24;

const lengthOf = (week: Pick<Week, "starts">, shift: number): number =>
  (endOf(week, shift) - week.starts[shift] + 24) % 24 || 24;

/** The same staffing on other shifts, each with as many as are on duty when it starts. */
export function onShifts(onDuty: readonly number[], starts: readonly number[]): Week {
  return { starts, staff: starts.map((start) => DAYS.map((day) => onDuty[24 * day + start])) };
}

/** The fewest shifts that give these hours. A stretch that is too long for one shift is halved. */
export function weekOf(onDuty: readonly number[]): Week {
  const isChange = (hour: number): boolean =>
    DAYS.some((day) => onDuty[24 * day + hour] !== onDuty.at(24 * day + hour - 1));
  const changes = Array.from({ length: 24 }, (_, hour) => hour).filter(isChange);
  if (changes.length < 2)
    return onShifts(
      onDuty,
      [...new Set([...USUAL_STARTS, ...changes])].sort((a, b) => a - b),
    );
  const starts = changes.flatMap((start, shift) => {
    const length = lengthOf({ starts: changes }, shift);
    return length > LONGEST_SHIFT ? [start, (start + Math.round(length / 2)) % 24] : [start];
  });
  return onShifts(
    onDuty,
    starts.sort((a, b) => a - b),
  );
}

/** For each hour of the week, from Monday 00:00. */
export function onDutyOf(week: Week): number[] {
  const onDuty = new Array<number>(HOURS_A_WEEK);
  for (const [shift, start] of week.starts.entries())
    for (const day of DAYS)
      for (let hour = 0; hour < lengthOf(week, shift); hour++)
        onDuty[(24 * day + start + hour) % HOURS_A_WEEK] = week.staff[shift][day];
  return onDuty;
}

export const hoursOf = (onDuty: readonly number[]): number => onDuty.reduce((sum, staff) => sum + staff, 0);

function daysText(days: readonly number[]): string {
  if (days.length === 7) return "";
  const isRange = days.length > 1 && days[days.length - 1] - days[0] === days.length - 1;
  return `${isRange ? `${DAY_CODES[days[0]]}-${DAY_CODES[days[days.length - 1]]}` : days.map((day) => DAY_CODES[day]).join("+")} `;
}

/** The wanted cells, with those of one shift and one number together. */
function spansOf(week: Week, isWanted: (shift: number, day: number) => boolean): { span: string; staff: number }[] {
  return week.starts.flatMap((start, shift) => {
    const days = DAYS.filter((day) => isWanted(shift, day));
    return [...new Set(days.map((day) => week.staff[shift][day]))].map((staff) => ({
      span: `${daysText(days.filter((day) => week.staff[shift][day] === staff))}${start}-${endOf(week, shift)}`,
      staff,
    }));
  });
}

/** Such as `mon-fri 8-16=7,sat-sun 8-16=5,16-8=3`. */
export function rosterText(week: Week): string {
  return spansOf(week, () => true)
    .map(({ span, staff }) => `${span}=${staff}`)
    .join(",");
}

/** The changes that turn today's staffing of a resource into this week's. */
export function changesTo(week: Week, resource: string, today: readonly number[]): string[] {
  const isChanged = (shift: number, day: number): boolean =>
    Array.from(
      { length: lengthOf(week, shift) },
      (_, hour) => today[(24 * day + week.starts[shift] + hour) % HOURS_A_WEEK],
    ).some((staff) => staff !== week.staff[shift][day]);
  return spansOf(week, isChanged).map(({ span, staff }) => `resources.${resource}=${staff}@${span}`);
}

/** Days as the API writes them: `mon-fri`, `fri-mon` or `mon,wed`. Null is every day. */
export function daysIn(text: string | null): number[] {
  if (!text) return DAYS;
  return text.split(",").flatMap((part) => {
    const [first, last = first] = part.split("-").map((code) => DAY_CODES.indexOf(code));
    return DAYS.slice(0, ((last - first + 7) % 7) + 1).map((step) => (first + step) % 7);
  });
}

/** For each hour of the week. Shifts that overlap add up. */
export function onDutyFor(
  shifts: readonly { from: number; to: number; days: string | null }[],
  staff: readonly number[],
): number[] {
  const onDuty = new Array<number>(HOURS_A_WEEK).fill(0);
  for (const [shift, { from, to, days }] of shifts.entries())
    for (const day of daysIn(days))
      for (let hour = 0; hour < ((to - from + 24) % 24 || 24); hour++)
        onDuty[(24 * day + from + hour) % HOURS_A_WEEK] += staff[shift];
  return onDuty;
}

export const evenWeek = (staff: number, starts = USUAL_STARTS): Week =>
  onShifts(new Array(HOURS_A_WEEK).fill(staff), starts);
