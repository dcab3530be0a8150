/** A daily series of infections and occupied beds. */
import { BED_COUNTS, type DailySeries, formatDay, InputError, rangesOf, sum, UTC } from "@edtwin/sim";
import { decimalMarkOf, hasDoubtfulMark, isNumber, readCountedDuration } from "./cells/durations.ts";
import { TimeReader } from "./cells/times.ts";
import { isMissing, plainWords, quoted } from "./cells/words.ts";
import { decideDateOrder } from "./columns/date-order.ts";
import type { Column } from "./columns/survey.ts";
import { findColumn, requireColumn, type Table } from "./columns/table.ts";
import type { RecordsDescription } from "./description.ts";
import { type ReadOptions, SERIES_FIELDS } from "./options.ts";

type Field = (typeof SERIES_FIELDS)[number];
type Fields = Partial<Record<Field, Column>>;

const MAX_DAYS = 4000;
/** From each age on, the age that stands for its band. */
const AGE_BANDS = [
  [80, 90],
  [60, 70],
  [35, 47],
  [15, 25],
  [5, 10],
  [0, 2],
] as const;
const UNKNOWN_AGE = 47;
const UNKNOWN = /^(unknown|unbekannt|other|divers|diverse|x|u)$/;

export function isSeries(table: Table, { mapping = {} }: ReadOptions): boolean {
  if (SERIES_FIELDS.some((field) => mapping[field])) return true;
  return findColumn(table, "infections") >= 0 && Object.keys(mapping).length === 0;
}

function chooseFields(table: Table, columns: readonly Column[], { mapping = {} }: ReadOptions): Fields {
  const foreign = Object.keys(mapping).find(
    (field) => mapping[field] && !(SERIES_FIELDS as readonly string[]).includes(field),
  );
  if (foreign)
    throw new InputError(
      `--map mixes ${foreign}, a field of visits, with those of a daily series. Leave one kind out.`,
    );
  const fields: Fields = {};
  for (const field of SERIES_FIELDS.filter((name) => mapping[name] !== "")) {
    const column =
      columns[mapping[field] ? requireColumn(table, mapping[field], `--map ${field}`) : findColumn(table, field)];
    if (column && (mapping[field] || !Object.values(mapping).includes(column.name))) fields[field] = column;
  }
  const lacking = !fields.date
    ? "date"
    : !fields.infections
      ? "infections"
      : BED_COUNTS.every((name) => !fields[name]) && "ward";
  if (lacking)
    throw new InputError(
      `${table.name}: a daily series needs a date, infections and one of ${BED_COUNTS.join(", ")}. Give --map ${lacking}=COLUMN.`,
    );
  return fields;
}

/** Undefined for text that is no age. A band such as 35-59 or A80+ goes by its middle. */
function ageOf(cell: string): number | undefined {
  const ages = cell.match(/\d+/g)?.map(Number) ?? [];
  if (ages.length === 0) return isMissing(cell) || UNKNOWN.test(plainWords(cell)) ? UNKNOWN_AGE : undefined;
  const age = cell.includes("<") ? ages[0] / 2 : sum(ages) / ages.length;
  return ages.length > 2 || age > 125 ? undefined : AGE_BANDS.find(([from]) => age >= from)?.[1];
}

function isMaleOf(cell: string): boolean | undefined {
  if (/^(m|male|man|men|mannlich)$/.test(plainWords(cell))) return true;
  return isMissing(cell) ||
    UNKNOWN.test(plainWords(cell)) ||
    /^(f|w|female|woman|women|weiblich)$/.test(plainWords(cell))
    ? false
    : undefined;
}

interface Entry {
  readonly row: number;
  readonly day: number;
  readonly group: { readonly age?: number; readonly isMale?: boolean };
  readonly counts: Partial<Record<Field, number>>;
}

async function readEntries(table: Table, fields: Fields, options: ReadOptions): Promise<Entry[]> {
  const times = new TimeReader(options.dateOrder);
  const counted = (["infections", ...BED_COUNTS] as const).filter((field) => fields[field]);
  const mark = options.decimal ?? decimalMarkOf(counted.flatMap((field) => fields[field]?.filled ?? []));
  const [entries, seen] = [[] as Entry[], new Map<string, number>()];
  for await (const rows of table.rows()) {
    for (const { number: row, cells } of rows.filter((own) => !own.setAside && own.cells.some((cell) => cell !== ""))) {
      const cell = (field: Field): string => cells[fields[field]?.index ?? -1] ?? "";
      const refuse = (field: Field, why: string): never => {
        throw new InputError(`${table.name}, row ${row}: ${quoted(cell(field))} in "${fields[field]?.name}" ${why}`);
      };
      if (cells.slice(table.columns.length).some((extra) => extra !== ""))
        throw new InputError(`${table.name}, row ${row} has more cells than the header. Correct it.`);
      const count = (field: Field): [Field, number][] => {
        const text = cell(field).replace("−", "-");
        if (isMissing(text)) return [];
        if (!mark && hasDoubtfulMark(text))
          refuse(field, "can be read in two ways. Give --decimal point or --decimal comma.");
        return [
          [
            field,
            (isNumber(text) ? readCountedDuration(text, "seconds", mark) : undefined) ??
              refuse(field, "is no number. Correct it, or leave it empty."),
          ],
        ];
      };
      const day = times.read(cell("date"))?.day ?? refuse("date", "is no date. Correct the row, or remove it.");
      const key = JSON.stringify([day, cell("age"), cell("sex")]);
      if (seen.has(key))
        refuse(
          "date",
          `is also in row ${seen.get(key)}. Give one row for each day, or name what tells them apart with --map age=COLUMN,sex=COLUMN.`,
        );
      seen.set(key, row);
      const group =
        (fields.age ?? fields.sex)
          ? {
              age: ageOf(cell("age")) ?? refuse("age", "is no age."),
              isMale: isMaleOf(cell("sex")) ?? refuse("sex", "is neither male, female nor unknown."),
            }
          : {};
      entries.push({ row, day, group, counts: Object.fromEntries(counted.flatMap(count)) });
    }
  }
  return entries;
}

/** A negative count takes back earlier reports, the latest first. A day without a report lies on the line between its neighbours. */
function mended(reported: readonly (number | undefined)[]): number[] {
  const counts = [...reported];
  for (let day = counts.length - 1, owed = 0; day >= 0; day--) {
    const left = (counts[day] ?? Number.NaN) - owed;
    if (!Number.isNaN(left)) [counts[day], owed] = [Math.max(0, left), Math.max(0, -left)];
  }
  return counts.map((count, day) => {
    if (count !== undefined) return count;
    const [before, after] = [
      counts.findLastIndex((own, at) => at < day && own !== undefined),
      counts.findIndex((own, at) => at > day && own !== undefined),
    ];
    const [from, to] = [counts[before] ?? counts[after] ?? 0, counts[after] ?? counts[before] ?? 0];
    return Math.round(from + ((to - from) * (day - before)) / (after - before || 1));
  });
}

function bedCounts(
  name: string,
  field: Field,
  entries: readonly Entry[],
  firstDay: number,
  length: number,
): (number | null)[] {
  const counts = Array<number | null>(length).fill(null);
  for (const {
    row,
    day,
    counts: { [field]: count = -1 },
  } of entries) {
    if (count < 0) continue;
    if ((counts[day - firstDay] ?? count) !== count)
      throw new InputError(
        `${name}, row ${row}: the rows of ${formatDay(day)} differ in ${field}. Give the day's total, in one row or in all.`,
      );
    counts[day - firstDay] = count;
  }
  if (counts.every((count) => count === null))
    throw new InputError(`${name} has no count of ${field}. Leave it out with --map ${field}=.`);
  return counts;
}

export async function readSeries(
  table: Table,
  columns: readonly Column[],
  stated: ReadOptions,
): Promise<RecordsDescription> {
  const fields = chooseFields(table, columns, stated);
  const mapping = Object.fromEntries(Object.entries(fields).map(([field, { name }]) => [field, name]));
  const options = {
    ...stated,
    mapping: { ...stated.mapping, ...mapping },
    dateOrder: decideDateOrder(table.name, [fields.date as Column], stated.dateOrder),
  };
  const entries = (await readEntries(table, fields, options)).sort((a, b) => a.day - b.day);
  const [firstDay, lastDay] = [entries[0].day, entries[entries.length - 1].day];
  const length = lastDay - firstDay + 1;
  if (length > MAX_DAYS)
    throw new InputError(
      `${table.name} runs from ${formatDay(firstDay)} to ${formatDay(lastDay)}, over ${MAX_DAYS} days. Check its dates.`,
    );
  const reported = new Set(entries.flatMap(({ day, counts }) => (counts.infections === undefined ? [] : [day])));
  const days = Array.from({ length }, (_, day) => firstDay + day);
  const groups = new Map<string, Entry["group"] & { counts: (number | undefined)[] }>();
  for (const { day, group, counts } of entries) {
    const own = groups.get(JSON.stringify(group)) ?? {
      ...group,
      counts: days.map((each) => (reported.has(each) ? 0 : undefined)),
    };
    groups.set(JSON.stringify(group), own);
    if (counts.infections !== undefined)
      own.counts[day - firstDay] = (own.counts[day - firstDay] ?? 0) + counts.infections;
  }
  const series: DailySeries = {
    firstDay,
    groups: [...groups]
      .sort(([a], [b]) => a.localeCompare(b, "en"))
      .map(([, group]) => ({ ...group, counts: mended(group.counts) })),
    beds: Object.fromEntries(
      BED_COUNTS.flatMap((field) =>
        fields[field] ? [[field, bedCounts(table.name, field, entries, firstDay, length)]] : [],
      ),
    ),
  };
  const missing = days.filter((day) => !reported.has(day));
  if (2 * missing.length > length)
    throw new InputError(
      `${table.name} has infections on only ${reported.size} of ${length} days. A daily series is needed; write 0 for a day without any.`,
    );
  const corrections = entries.filter(({ counts: { infections = 0 } }) => infections < 0);
  const notes = [
    missing.length > 0 &&
      `${missing.length} day(s) have no infections reported. They are filled in from their neighbours.`,
    corrections.length > 0 &&
      `${corrections.length} row(s) have negative infections, first row ${corrections[0].row}. They are taken off the days before.`,
    ...Object.entries(series.beds).map(
      ([field, counts]) =>
        counts.includes(null) &&
        `${counts.filter((count) => count === null).length} day(s) have no count of ${field}, or a negative one. They are not scored.`,
    ),
  ].filter((note) => typeof note === "string");
  const gaps = rangesOf(missing).map(({ first, last }) => ({ from: formatDay(first), to: formatDay(last) }));
  const quality = {
    rows: entries.length,
    kept: entries.length,
    setAside: [],
    remarks: [],
    gaps,
    unusualMonths: [],
    notes,
  };
  return {
    visits: 0,
    byAcuity: {},
    firstDate: formatDay(firstDay),
    lastDate: formatDay(lastDay),
    format: table.format(),
    zone: UTC,
    mapping,
    options,
    quality,
    series,
  };
}
