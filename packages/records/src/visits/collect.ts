/** The second pass over a file: from its rows to drafts of visits. */
import { InputError, TIMESTAMPS } from "@edtwin/sim";
import { fingerprint, isMissing, plainWords } from "../cells/words.ts";
import { TOTALS } from "../columns/names.ts";
import type { Table } from "../columns/table.ts";
import type { Row } from "../formats/source.ts";
import { checkCount, LIMITS } from "../limits.ts";
import { DURATION_OF, LATER_TIMESTAMPS } from "../options.ts";
import { Drafts, UNREADABLE } from "./drafts.ts";
import type { Reason } from "./findings.ts";
import type { RowLabels } from "./row-labels.ts";
import { isUndated, type Reading, RowTimes, UNDATED_MONDAY } from "./row-times.ts";

/** Takes a row into the drafts, or says why not. */
type RowReader = (row: Row) => Reason | undefined;

const ONE_ARRIVAL_SECONDS = 12 * 3600;

function visitRows(reading: Reading, labels: RowLabels, drafts: Drafts): RowReader {
  const { mapping } = reading;
  const times = new RowTimes(reading);
  const hasNoDates = isUndated(mapping);
  const ends = [mapping.departure, mapping.departureDate, mapping.stay].map((column) => column?.index);
  const recorded = LATER_TIMESTAMPS.filter((stamp) => mapping[stamp] ?? mapping[DURATION_OF[stamp]]);
  const idIndex = mapping.replication ? undefined : mapping.id?.index;
  return (row) => {
    const { cells, number } = row;
    const weekday = hasNoDates ? labels.meaning("weekday", row) : undefined;
    const day = weekday === undefined ? undefined : UNDATED_MONDAY + (weekday < 0 ? drafts.length % 7 : weekday);
    const arrival = times.start("arrival", row, day);
    if (!Number.isFinite(arrival)) return arrival === UNREADABLE ? "unreadableArrival" : "noArrival";
    const at = drafts.add(number);
    drafts.rowCount[at] = 1;
    drafts.times.arrival[at] = arrival;
    for (const stamp of recorded) drafts.times[stamp][at] = times.after(stamp, row, arrival);
    labels.fill(drafts, at, row);
    const id = idIndex === undefined ? "" : (cells[idIndex] ?? "");
    drafts.hasId[at] = Number(!isMissing(id));
    drafts.identity[at] = drafts.hasId[at]
      ? fingerprint(id)
      : cells.reduce(
          (print, cell, index) => (cell && !ends.includes(index) ? fingerprint(cell, print + index) : print),
          0,
        );
    return undefined;
  };
}

/** A case's departure is the last such event, and each other timestamp the first. */
function eventRows(reading: Reading, labels: RowLabels, drafts: Drafts): RowReader {
  const times = new RowTimes(reading);
  const cases = new Map<number, number>();
  const idIndex = reading.mapping.id?.index ?? -1;
  return (row) => {
    const id = row.cells[idIndex] ?? "";
    if (isMissing(id)) return "noCase";
    const instant = times.start("timestamp", row);
    if (!Number.isFinite(instant)) return "unreadableEvent";
    const identity = fingerprint(id);
    const at = cases.get(identity) ?? drafts.add(row.number);
    cases.set(identity, at);
    drafts.identity[at] = identity;
    drafts.hasId[at] = 1;
    labels.fill(drafts, at, row);
    const stamp = TIMESTAMPS[labels.meaning("activity", row)];
    if (!stamp) return "otherActivity";
    const known = drafts.times[stamp][at];
    if (known === instant) return "duplicate";
    if (stamp === "arrival" && Math.abs(instant - known) > ONE_ARRIVAL_SECONDS) drafts.hasSeveralArrivals[at] = 1;
    if (Number.isNaN(known) || instant > known === (stamp === "departure")) drafts.times[stamp][at] = instant;
    drafts.rowCount[at]++;
    return undefined;
  };
}

function isFurniture({ cells }: Row, { columns }: Table, reason: Reason): boolean {
  if (reason !== "noArrival" && reason !== "unreadableArrival" && reason !== "noCase" && reason !== "unreadableEvent")
    return false;
  const filled = cells.filter((cell) => cell !== "");
  const isFooter = filled.length === 1 && /\p{L}{3}/u.test(cells[0]);
  return (
    isFooter || TOTALS.test(plainWords(filled[0].slice(0, 60))) || (cells[0] === columns[0] && cells[1] === columns[1])
  );
}

export async function collectDrafts(
  table: Table,
  rowCount: number,
  reading: Reading,
  labels: RowLabels,
): Promise<Drafts> {
  const drafts = new Drafts(Math.min(rowCount, LIMITS.visits + 1));
  const read = (reading.mapping.activity ? eventRows : visitRows)(reading, labels, drafts);
  const width = table.columns.length;
  let count = 0;
  for await (const rows of table.rows()) {
    for (const row of rows) {
      if (row.cells.every((cell) => cell === "")) continue;
      const isShifted =
        table.canShift && row.cells.length > width && row.cells.slice(width).some((cell) => cell !== "");
      const reason = isShifted ? "malformed" : read(row);
      if (reason) reading.findings.add(isFurniture(row, table, reason) ? "notAVisit" : reason, row.number);
      checkCount(table.name, "visits", drafts.length);
      count++;
    }
  }
  if (count !== rowCount) throw new InputError(`${table.name} changed while it was read. Try again.`);
  return drafts;
}
