/** Chooses the columns of the timestamps: by their names, and among several by their values. */
import { DAY, InputError, quantile, TIMESTAMPS, type Timestamp } from "@edtwin/sim";
import { DAY_SECONDS, TimeReader } from "../cells/times.ts";
import { type DateOrder, DURATION_OF, type Field, type Timed } from "../options.ts";
import { decideDateOrder } from "./date-order.ts";
import { durationOfName, NOT_OF_THE_VISIT, stampOfName } from "./names.ts";
import { type Column, listNames } from "./survey.ts";

export type Mapping = Partial<Record<Field, Column>>;

/** A mapping while it is worked out. */
export interface Choices {
  readonly file: string;
  readonly mapping: Mapping;
  readonly notes: string[];
  readonly dateOrder?: DateOrder;
  /** The columns that no field has yet. */
  free(): Column[];
  /** Whether the field has no column, and the user has not ruled it out. */
  isOpen(field: Field): boolean;
}

/** One column counts as before another if it is so in this share of the rows. */
const ORDERED_SHARE = 0.95;
/** Two records of one event lie closer than this. A ward's discharge, days after the department's, does not. */
const SAME_EVENT_MINUTES = 120;

export function holdsTimes({ kind, words }: Column): boolean {
  return (kind === "dateTime" || kind === "time") && !NOT_OF_THE_VISIT.test(words) && !durationOfName(words);
}

/** How much later `second` is than `first`, row by row. Without dates, the nearer way round the clock. */
export function minutesBetween(first: Column, second: Column, order: DateOrder | undefined): number[] {
  const reader = new TimeReader(order);
  return first.cells.flatMap((cell, row) => {
    const [from, to] = [reader.read(cell), reader.read(second.cells[row])];
    if (from?.seconds === undefined || to?.seconds === undefined) return [];
    const shift = from.offset === undefined || to.offset === undefined ? 0 : to.offset - from.offset;
    const minutes = (to.seconds - from.seconds) / 60 - shift;
    const isDated = from.day !== undefined && to.day !== undefined;
    return [minutes + DAY * (isDated ? (to.day ?? 0) - (from.day ?? 0) : -Math.round((minutes * 60) / DAY_SECONDS))];
  });
}

export function askWhich(file: string, field: string, columns: readonly Column[], why = ""): InputError {
  return new InputError(
    `${file}: ${listNames(columns)} could each be the ${field}${why}. Choose with --map ${field}=COLUMN.`,
  );
}

/** The departure is the last of its candidates, and any other timestamp the first. */
function chooseByValues({ file, notes, dateOrder }: Choices, stamp: Timestamp, candidates: Column[]): Column {
  const order = decideDateOrder(file, candidates, dateOrder);
  const isLast = stamp === "departure";
  const limit = isLast || stamp === "arrival" ? SAME_EVENT_MINUTES : Number.POSITIVE_INFINITY;
  const outranks = (column: Column, other: Column): boolean => {
    const gaps = isLast ? minutesBetween(other, column, order) : minutesBetween(column, other, order);
    return (
      column.filled.length >= 0.9 * other.filled.length &&
      gaps.filter((gap) => gap >= 0).length >= ORDERED_SHARE * gaps.length &&
      quantile(gaps, 0.5) <= limit
    );
  };
  const chosen = candidates
    .toSorted((a, b) => Number(b.kind === "dateTime") - Number(a.kind === "dateTime"))
    .find((column) => candidates.every((other) => other === column || outranks(column, other)));
  if (!chosen) throw askWhich(file, stamp, candidates, ", and their values do not settle it");
  notes.push(
    `${listNames(candidates)} could each be the ${stamp}. "${chosen.name}" is taken, as the ${isLast ? "latest" : "earliest"}. Change that with --map ${stamp}=COLUMN.`,
  );
  return chosen;
}

function namedFor(stamp: Timestamp, columns: readonly Column[]): { plain: Column[]; vague: Column[] } {
  const named = columns.filter(({ words }) => stampOfName(words)?.stamp === stamp);
  const vague = named.filter(({ words }) => stampOfName(words)?.isVague);
  return { plain: named.filter((column) => !vague.includes(column)), vague };
}

export function hasPlainColumn(stamp: Timestamp, columns: readonly Column[]): boolean {
  return namedFor(stamp, columns.filter(holdsTimes)).plain.length > 0;
}

export function chooseStamps(choices: Choices): void {
  for (const stamp of TIMESTAMPS.filter(choices.isOpen)) {
    if (stamp !== "arrival" && choices.mapping[DURATION_OF[stamp]]) continue;
    const { plain, vague } = namedFor(stamp, choices.free().filter(holdsTimes));
    const candidates = plain.length > 0 ? plain : vague;
    if (plain.length === 0 && vague.length > 1) throw askWhich(choices.file, stamp, vague);
    // A column with the field's very name is read even if it looks wrong, so that its fault is reported.
    const exact = choices.free().find(({ words, kind }) => words === stamp && (kind === "empty" || kind === "date"));
    const sparse = exact?.kind === "empty" || stamp !== "arrival" ? exact : undefined;
    const chosen = candidates.length > 1 ? chooseByValues(choices, stamp, candidates) : (candidates[0] ?? sparse);
    if (chosen) choices.mapping[stamp] = chosen;
  }
}

/** Finds the date column for a column that holds only times of day. */
export function chooseDate({ file, mapping, free, isOpen }: Choices, field: Timed): void {
  const time = mapping[field];
  if (!time || time.kind === "dateTime" || time.kind === "date" || !isOpen(`${field}Date`)) return;
  const dates = free().filter(({ kind, words }) => kind === "date" && !NOT_OF_THE_VISIT.test(words));
  const { plain, vague } = field === "timestamp" ? { plain: dates, vague: [] } : namedFor(field, dates);
  const candidates = plain.length > 0 ? plain : vague;
  if (candidates.length > 1) throw askWhich(file, `${field}Date`, candidates);
  if (candidates.length === 1) mapping[`${field}Date`] = candidates[0];
  if (candidates.length > 0 || field !== "arrival") return;
  const others = [...dates, ...Object.values(mapping), ...free().filter(holdsTimes)].filter(
    ({ kind }) => kind === "date" || kind === "dateTime",
  );
  if (others.length === 0) return;
  throw new InputError(
    `${file}: "${time.name}" holds times of day, and it is not clear that ${listNames(others)} has their dates. Say so with --map arrivalDate=COLUMN.`,
  );
}
