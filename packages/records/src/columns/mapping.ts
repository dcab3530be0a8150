/** Works out which column holds which field. What the user states is never overruled. */
import { CATEGORIES, InputError, MILESTONES, quantile, TIMESTAMPS } from "@edtwin/sim";
import { isAddedColumn } from "../added-columns.ts";
import { decimalMarkOf, isNumber, readCountedDuration, readSpelledDuration } from "../cells/durations.ts";
import { labelReader } from "../cells/labels.ts";
import {
  DURATION_OF,
  type Field,
  FLAGS,
  LATER_TIMESTAMPS,
  type Labelled,
  type ReadOptions,
  TIMED,
} from "../options.ts";
import { decideDateOrder } from "./date-order.ts";
import { durationOfName, ID_NAME, LABEL_NAMES, stampOfName, unitOfName } from "./names.ts";
import { type Column, listNames } from "./survey.ts";
import { findColumn, requireColumn, type Table } from "./table.ts";
import {
  askWhich,
  type Choices,
  chooseDate,
  chooseStamps,
  hasPlainColumn,
  holdsTimes,
  type Mapping,
  minutesBetween,
} from "./time-columns.ts";

/** A scale of acuity has a handful of labels. A column of nurses' names or complaints has more. */
const MAX_SCALE_LABELS = 12;
const PERSON_OR_PLACE =
  /\b(nurse|name|by|user|staff|id|room|area|note|notes|comment|complaint|score|pain|flag|transfer)\b/;

function applyStated(table: Table, columns: readonly Column[], options: ReadOptions, mapping: Mapping): void {
  for (const [field, name] of Object.entries(options.mapping ?? {})) {
    if (name === "") continue;
    const isPair = TIMED.some((timed) => timed === field) && name.includes("+") && !table.columns.includes(name);
    const [column, date] = (isPair ? name.split("+", 2).reverse() : [name]).map(
      (part) => columns[requireColumn(table, part.trim(), `--map ${field}`)],
    );
    mapping[field as Field] = column;
    if (date) mapping[`${field}Date` as Field] = date;
  }
}

function meaningsIn(column: Column, field: Labelled, options: ReadOptions): (number | undefined)[] {
  return column.cells.map(labelReader(field, column.name, options.values?.[field]));
}

function chooseLabels({ file, mapping, notes, free, isOpen }: Choices, field: Labelled, options: ReadOptions): void {
  if (!isOpen(field)) return;
  const named = free()
    .filter((column) => LABEL_NAMES[field].test(column.words) && ["text", "number", "empty"].includes(column.kind))
    .filter(({ words }) => !durationOfName(words) && !unitOfName(words))
    .map((column) => {
      const meanings = meaningsIn(column, field, options);
      const understood = meanings.filter((meaning) => meaning !== undefined && meaning >= 0).length;
      return { column, meanings, understood, strange: meanings.filter((meaning) => meaning === undefined).length };
    })
    .sort((a, b) => b.understood - a.understood);
  const readable = named.filter(({ understood, strange }) => understood > strange);
  const exact = named.find(({ column }) => column.words === field && field !== "weekday");
  const [best] = readable;
  const rivals = readable.filter(({ meanings }) =>
    meanings.some(
      (meaning = -1, row) => meaning >= 0 && (best.meanings[row] ?? -1) >= 0 && meaning !== best.meanings[row],
    ),
  );
  if (field === "acuity" && !exact && rivals.length > 0)
    throw askWhich(
      file,
      field,
      [best, ...rivals].map(({ column }) => column),
    );
  // A scale that we cannot read is taken all the same, so that the user is asked what its labels mean.
  const scale = named.find(
    ({ column, strange }) =>
      field === "acuity" &&
      strange > 0 &&
      new Set(column.filled).size <= MAX_SCALE_LABELS &&
      !PERSON_OR_PLACE.test(column.words),
  );
  const chosen = exact ?? best ?? scale;
  if (chosen) mapping[field] = chosen.column;
  const unread = named.filter(({ column, strange }) => strange > 0 && !PERSON_OR_PLACE.test(column.words));
  if (chosen || unread.length === 0 || !["acuity", "mode", "outcome"].includes(field)) return;
  if (field === "outcome" && mapping.admitted) return;
  notes.push(
    `No ${field} is read: the values of ${listNames(unread.map(({ column }) => column))} are not understood. To use a column, give --map ${field}=COLUMN and --values ${field}:LABEL=MEANING.`,
  );
}

function chooseDurations({ file, mapping, free, isOpen }: Choices): void {
  for (const stamp of LATER_TIMESTAMPS) {
    const field = DURATION_OF[stamp];
    const candidates = free().filter(
      ({ words, filled, kind }) =>
        durationOfName(words) === field &&
        kind !== "dateTime" &&
        filled.filter((cell) => isNumber(cell) || readSpelledDuration(cell) !== undefined).length * 2 > filled.length &&
        !filled.every((cell) => cell === "0" || cell === "1"),
    );
    if (!isOpen(field) || candidates.length === 0) continue;
    if (mapping[stamp] && mapping[stamp].kind !== "empty") {
      // Beside a departure that has no date, a stay tells how many midnights have passed.
      const isUndated = stamp === "departure" && mapping[stamp].kind === "time" && !mapping.departureDate;
      if (isUndated && candidates.length === 1 && unitOfName(candidates[0].words)) mapping[field] = candidates[0];
      continue;
    }
    if (candidates.length > 1) throw askWhich(file, field, candidates);
    mapping[field] = candidates[0];
  }
}

/** A file may have the department's stay beside the hospital's discharge, or the other way round. */
function crossCheckStay({ file, mapping: { arrival, departure }, free, dateOrder }: Choices): void {
  if (arrival?.kind !== "dateTime" || departure?.kind !== "dateTime") return;
  const stays = free().flatMap((column) => {
    const unit = durationOfName(column.words) === "stay" && unitOfName(column.words);
    if (!unit || unit === "days") return [];
    const mark = decimalMarkOf(column.filled);
    const seconds = column.filled.filter(isNumber).flatMap((cell) => readCountedDuration(cell, unit, mark) ?? []);
    return seconds.length === 0 ? [] : [{ column, minutes: quantile(seconds, 0.5) / 60 }];
  });
  if (stays.length === 0) return;
  const order = decideDateOrder(file, [arrival, departure], dateOrder);
  const between = quantile(minutesBetween(arrival, departure, order), 0.5);
  if (!stays.every(({ minutes }) => Math.abs(minutes - between) > Math.max(60, between / 4))) return;
  const [{ column, minutes }] = stays;
  throw new InputError(
    `${file}: "${departure.name}" gives a median stay of ${Math.round(between)} minutes, and "${column.name}" one of ${Math.round(minutes)}. Choose with --map departure=COLUMN or --map stay=COLUMN.`,
  );
}

function chooseActivity({ mapping, free, isOpen }: Choices, options: ReadOptions): void {
  if (!isOpen("activity") || mapping.arrival || mapping.departure) return;
  if (hasPlainColumn("arrival", free()) && hasPlainColumn("departure", free())) return;
  const named = free().filter(({ words, kind }) => LABEL_NAMES.activity.test(words) && !kind.match(/date|time/i));
  const stampsIn = (column: Column): number =>
    new Set(meaningsIn(column, "activity", options).filter((stamp = -1) => stamp >= 0)).size;
  const column = named.find((candidate) => stampsIn(candidate) >= 2);
  if (column) mapping.activity = column;
}

function chooseEventColumns(choices: Choices): void {
  const { file, mapping, free } = choices;
  const times = free()
    .filter(({ kind }) => kind === "dateTime" || kind === "time")
    .filter(holdsTimes);
  if (!mapping.timestamp && times.length > 1) throw askWhich(file, "timestamp", times);
  if (!mapping.timestamp && times.length === 1) mapping.timestamp = times[0];
  chooseDate(choices, "timestamp");
  const lacking = (["id", "timestamp"] as const).find((field) => !mapping[field]);
  if (lacking)
    throw new InputError(`${file} is an event log, but its ${lacking} is not known. Give --map ${lacking}=COLUMN.`);
  if (mapping.timestamp?.kind !== "dateTime" && !mapping.timestampDate)
    throw new InputError(`${file}: each event needs a date and a time. Give --map timestamp=DATE+TIME.`);
}

function requireStamps({ file, mapping, free }: Choices): void {
  for (const stamp of ["arrival", "departure"] as const) {
    const column = mapping[stamp];
    const named = free().find(({ words }) => stampOfName(words)?.stamp === stamp && !stampOfName(words)?.isVague);
    const lacksStay = stamp === "arrival" || !mapping.stay;
    const dateOnly = [column, column ? undefined : named].find((candidate) => candidate?.kind === "date");
    if (dateOnly && lacksStay) {
      throw new InputError(
        `${file}: "${dateOnly.name}" holds dates without a time of day. Name both columns with --map ${stamp}=DATE+TIME.`,
      );
    }
    if (column || !lacksStay) continue;
    const times = free().filter(holdsTimes);
    const cause = named
      ? `"${named.name}" does not hold times such as 2024-03-01 14:05`
      : `no column is named like the ${stamp}${times.length > 0 ? `; there are times in ${listNames(times)}` : ""}`;
    const other =
      stamp === "arrival"
        ? "an event log's with --map id=...,activity=...,timestamp=..."
        : "a duration with --map stay=COLUMN";
    throw new InputError(`${file}: ${cause}. Name the column with --map ${stamp}=COLUMN, or ${other}.`);
  }
}

/** Fills `mapping` as it goes, so that a preview can show what was found before a question arose. Returns notes. */
export function chooseColumns(
  table: Table,
  columns: readonly Column[],
  options: ReadOptions,
  mapping: Mapping,
): string[] {
  applyStated(table, columns, options, mapping);
  const choices: Choices = {
    file: table.name,
    mapping,
    notes: [],
    dateOrder: options.dateOrder,
    free: () => columns.filter((column) => !Object.values(mapping).includes(column)),
    isOpen: (field) => !mapping[field] && options.mapping?.[field] === undefined,
  };
  const replication = columns[findColumn(table, "replication")];
  if (replication && choices.isOpen("replication")) mapping.replication = replication;
  chooseActivity(choices, options);
  const ids = choices.free().filter(({ words }) => ID_NAME.test(words) && !durationOfName(words));
  // In an event log a bare "id" numbers the events. Elsewhere an id that rows share is not the visit's.
  const id = mapping.activity
    ? (ids.find(({ words }) => words !== "id") ?? ids[0])
    : ids.find(({ filled }) => new Set(filled).size * 3 > filled.length);
  if (id && choices.isOpen("id")) mapping.id = id;
  if (mapping.activity) chooseEventColumns(choices);
  else {
    chooseStamps(choices);
    for (const stamp of TIMESTAMPS) chooseDate(choices, stamp);
    chooseDurations(choices);
    requireStamps(choices);
    if (!options.mapping?.departure) crossCheckStay(choices);
    if (mapping.arrival?.kind !== "dateTime" && !mapping.arrivalDate) chooseLabels(choices, "weekday", options);
    const unused = choices.free().filter((column) => holdsTimes(column) && column.kind === "dateTime");
    const open = MILESTONES.filter(
      (stamp) => !isAddedColumn(stamp) && choices.isOpen(stamp) && !mapping[DURATION_OF[stamp]],
    );
    if (unused.length > 0) {
      const fields = (open.length > 0 ? open : ["FIELD"]).map((field) => `${field}=COLUMN`).join(",");
      choices.notes.push(`The times in ${listNames(unused)} are not used. If they should be, give --map ${fields}.`);
    }
  }
  // A column goes to the first field that can read it.
  for (const field of new Set(["acuity", ...FLAGS, "outcome", ...CATEGORIES] as const))
    chooseLabels(choices, field, options);
  return choices.notes;
}
