/** Reads a table of visits or an event log for feeding: as `inspect` does, and with each visit's id. */
import { CATEGORIES, emptyVisitTable, InputError, TIMESTAMPS, type VisitTable } from "@edtwin/sim";
import { findColumn, type Table } from "../columns/table.ts";
import type { QualityReport } from "../description.ts";
import { checkFedCount } from "../limits.ts";
import { DURATION_OF, FLAGS, mergeOptions, type ReadOptions } from "../options.ts";
import { type Drafted, draftRecords, type Export, openExport, recordsOf, requireOneReplication } from "../read.ts";
import { screenedOrder, tableOf } from "../visits/screen.ts";
import { OTHER_ZONE } from "./message-values.ts";
import type { VisitColumn } from "./values.ts";

export interface FedTable {
  readonly format: "export";
  readonly name: string;
  /** In order of arrival. Those of an event log whose arrival lies in another file come last. */
  readonly visits: VisitTable;
  /** A fingerprint of each visit's id, or NaN. */
  readonly ids: Float64Array;
  readonly columns: readonly VisitColumn[];
  readonly isEventLog: boolean;
  /** To be saved for the next file. */
  readonly options: ReadOptions;
  readonly quality?: QualityReport;
  readonly notes: readonly string[];
}

/** A department may be fed from more than one system, so what was saved for columns that this file lacks is left aside. */
function fittingOptions(table: Table, saved: ReadOptions): { options: ReadOptions; lacking: string[] } {
  const has = (name: string): boolean =>
    name === "" || findColumn(table, name) >= 0 || name.split("+").every((part) => findColumn(table, part.trim()) >= 0);
  const [mapping, where] = [Object.entries(saved.mapping ?? {}), Object.entries(saved.where ?? {})];
  const lacking = [...mapping.map(([, name]) => name), ...where.map(([name]) => name)].filter((name) => !has(name));
  const options = {
    ...saved,
    mapping: Object.fromEntries(mapping.filter(([, name]) => has(name))),
    where: saved.where && Object.fromEntries(where.filter(([name]) => has(name))),
  };
  return { options, lacking };
}

async function isEmpty(table: Table): Promise<boolean> {
  for await (const rows of table.rows()) if (rows.some(({ cells }) => cells.some(Boolean))) return false;
  return true;
}

function columnsOf({ reading: { mapping } }: Drafted): VisitColumn[] {
  return [
    ...TIMESTAMPS.filter((name) => name === "arrival" || mapping[name] || mapping[DURATION_OF[name]]),
    ...CATEGORIES.filter((name) => mapping[name] || (name === "outcome" && FLAGS.some((flag) => mapping[flag]))),
  ];
}

function firstRows(table: VisitTable, length: number): VisitTable {
  const columns = [...TIMESTAMPS, ...CATEGORIES].map((name) => [name, table[name].subarray(0, length)]);
  return { ...Object.fromEntries(columns), length };
}

export async function readExport(
  file: Export,
  timezone: string,
  saved: ReadOptions,
  stated: ReadOptions,
): Promise<FedTable> {
  const { name } = file;
  const usable = file.joined ? saved : { ...saved, joinOn: undefined };
  const table = await openExport(file, mergeOptions(usable, stated));
  const fitting = fittingOptions(table, usable);
  const options = mergeOptions(fitting.options, stated);
  const empty = {
    format: "export",
    name,
    visits: emptyVisitTable(0),
    ids: new Float64Array(),
    columns: [],
    isEventLog: false,
  } as const;
  if (await isEmpty(table)) return { ...empty, options: saved, notes: [`${name} has no rows.`] };

  const drafted = await draftRecords(table, { ...options, timezone: options.timezone ?? timezone });
  if (!("drafts" in drafted)) throw new InputError(`${name} holds daily counts, and a department is fed with visits.`);
  const { drafts, reading } = drafted;
  checkFedCount(name, "visits", drafts.length);
  const isEventLog = reading.mapping.activity !== undefined;
  const arrived = screenedOrder(drafts, reading, isEventLog);
  const partial = [...drafts.times.arrival.subarray(0, drafts.length).keys()].filter((at) =>
    Number.isNaN(drafts.times.arrival[at]),
  );
  const order = Uint32Array.from([...arrived, ...partial]);
  const ids = Float64Array.from(order, (at) => (drafts.hasId[at] ? drafts.identity[at] : Number.NaN));
  const visits = tableOf(drafts, order);
  const records =
    arrived.length > 0 || partial.length === 0 ? recordsOf(drafted, firstRows(visits, arrived.length)) : undefined;
  if (records) requireOneReplication(name, records);
  if (records?.description.sample)
    throw new InputError(
      `${name} is a sample of stays and no log of arrivals, so it cannot be fed. Calibrate the file itself.`,
    );
  const notes = [
    fitting.lacking.length > 0 &&
      `The saved mapping names columns that this file lacks, so it was read without them: ${fitting.lacking.map((column) => `"${column}"`).join(", ")}.`,
    reading.clock.showsOtherZone && OTHER_ZONE,
  ].filter((note) => note !== false);
  const settled = { ...reading.options, timezone: options.timezone };
  return {
    ...empty,
    visits,
    ids,
    columns: columnsOf(drafted),
    isEventLog,
    options: settled,
    quality: records?.description.quality,
    notes,
  };
}
