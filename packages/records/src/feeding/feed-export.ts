/** Feeds a table of visits: by id where it has ids, and otherwise by the span that it covers. */
import { InputError, TIMESTAMPS, visitAt, WEEK } from "@edtwin/sim";
import { type ExportFacts, withExport } from "./export-history.ts";
import { feedSpan, isOutdatedSpan } from "./feed-span.ts";
import type { Feeding } from "./feeding.ts";
import type { StoredVisit } from "./history.ts";
import type { FedTable } from "./read-export.ts";
import { inBatches, type Values, valuesOf } from "./values.ts";

/**
 * If more than this share of the known ids come with other times, the column holds no visit ids, but perhaps patients' or
 * rows' numbers.
 */
const SLIP_SHARE = 0.01;
const FEW_SLIPS = 2;

const valuesAt = ({ visits }: FedTable, row: number): Values => valuesOf(visitAt(visits, row));

/**
 * A few times in the future are typing errors, and say nothing about when the file was made. If there are many, the file is
 * simulated.
 */
function latestTimestamp({ visits }: FedTable, now: number): number {
  const isSimulated =
    visits.arrival.filter((time) => time > now).length > Math.max(FEW_SLIPS, SLIP_SHARE * visits.length);
  const latest = TIMESTAMPS.map((name) =>
    visits[name].reduce((last, time) => (time > last && (time <= now || isSimulated) ? time : last), 0),
  );
  return Math.max(...latest);
}

function sharedIds({ ids, visits }: FedTable): Set<number> {
  const [seen, shared] = [new Set<number>(), new Set<number>()];
  for (let row = 0; row < visits.length; row++)
    if (!Number.isNaN(ids[row])) (seen.has(ids[row]) ? shared : seen).add(ids[row]);
  return shared;
}

async function isOutdated(
  { store }: Feeding,
  table: FedTable,
  rows: readonly number[],
  asOf: number,
): Promise<boolean> {
  const { arrival, departure } = table.visits;
  const open = rows.filter((row) => Number.isNaN(departure[row]) && arrival[row] > asOf - WEEK);
  for (const some of inBatches(open)) {
    const stored = await store.load(some.map((row) => store.keyOf(String(table.ids[row]))));
    if (stored.some(({ visit }) => visit.departure > asOf)) return true;
  }
  return false;
}

function isOtherVisit({ visit }: StoredVisit, { arrival = Number.NaN, departure = Number.NaN }: Values): boolean {
  return arrival > visit.departure || departure < visit.arrival;
}

async function feedByIds(
  feeding: Feeding,
  table: FedTable,
  rows: readonly number[],
  shared: ReadonlySet<number>,
  file: ExportFacts,
): Promise<void> {
  const { keyOf } = feeding.store;
  let [matched, moved] = [0, 0];
  for (const some of inBatches(rows)) {
    const visits = some.map((row) => ({
      id: table.ids[row],
      key: keyOf(String(table.ids[row])),
      values: valuesAt(table, row),
    }));
    const batch = await feeding.open(visits.map(({ key }) => key));
    const sharing = visits.filter(({ id, key }) => shared.has(id) || batch.stored.get(key)?.history.isShared);
    const ownKey = (id: number, { arrival }: Values): string => keyOf(`${id} ${arrival}`);
    const earlier = sharing.flatMap(({ id, key }) =>
      [batch.history(key).export ?? []].flat().map((known) => ({ key: ownKey(id, known.values), known })),
    );
    await feeding.open(
      [...sharing.map(({ id, values }) => ownKey(id, values)), ...earlier.map(({ key }) => key)],
      batch,
    );
    for (const { key, known } of earlier) batch.history(key).export ??= known;
    for (const visit of sharing) {
      Object.assign(batch.history(visit.key), { isShared: true, export: undefined });
      visit.key = ownKey(visit.id, visit.values);
    }
    for (const { key, values } of visits) {
      const [stored, history] = [batch.stored.get(key), batch.history(key)];
      const next = withExport(history.export, values, file);
      if (stored) matched++;
      if (stored && next !== history.export && isOtherVisit(stored, values)) moved++;
      history.export = next;
    }
    await feeding.commit(batch);
  }
  if (moved <= Math.max(FEW_SLIPS, SLIP_SHARE * matched) || file.overwrites) return;
  throw new InputError(
    `${table.name}: ${moved} visits have the id of a stored visit at another time, so "${table.options.mapping?.id}" may not be the visit's id. Nothing was fed. Name the right column with --map id=COLUMN, or none with --map id=. If these are corrections, give --overwrite.`,
  );
}

/** `now` is in minutes since 1970. */
export async function feedExport(feeding: Feeding, table: FedTable, now: number, overwrites: boolean): Promise<void> {
  const { visits, ids, columns, isEventLog } = table;
  const rows = [...ids.keys()];
  const [asOf, shared] = [latestTimestamp(table, now), sharedIds(table)];
  const withId = rows.filter((row) => !Number.isNaN(ids[row]));
  const areIdsReused = shared.size > Math.max(FEW_SLIPS, SLIP_SHARE * withId.length);
  const facts = { asOf, columns, isEventLog, overwrites };
  feeding.notes.push(...table.notes);
  if (areIdsReused)
    feeding.notes.push(`Many visits share an id, so "${table.options.mapping?.id}" is not used to match them.`);
  if (areIdsReused || 2 * withId.length < visits.length) {
    const file = { ...facts, isOutdated: await isOutdatedSpan(feeding, visits, asOf) };
    return feedSpan(feeding, visits, rows, file, true);
  }
  const file = { ...facts, isOutdated: await isOutdated(feeding, table, withId, asOf) };
  await feedByIds(feeding, table, withId, shared, file);
  await feedSpan(
    feeding,
    visits,
    rows.filter((row) => Number.isNaN(ids[row])),
    file,
    false,
  );
}
