import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

export type Row = Record<string, string>;

/** For files without a quoted cell. */
export function readRows(path: string): Row[] {
  const bytes = readFileSync(path);
  const [header, ...lines] = (path.endsWith(".gz") ? gunzipSync(bytes) : bytes)
    .toString()
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
}

export function csvOf(rows: readonly Row[], columns = Object.keys(rows[0])): string {
  return [columns, ...rows.map((row) => columns.map((column) => row[column]))].join("\n");
}

/** The wall clock's minutes since 1970, whatever offset follows. NaN for an empty cell. */
export const minutesOf = (time: string): number => Date.parse(`${time.slice(0, 19).replace(" ", "T")}Z`) / 60_000;

/** The synthetic Malmö data of TriEff, in the columns of a visits file. Its own column `arrival` is the time of triage. */
export function malmoRows(path: string): Row[] {
  return readRows(path).map((row) => ({
    arrival: row.arrival_at_hospital,
    departure: row.exit_ed,
    acuity: row.priority,
    triage: row.arrival,
    doctor: row.resolve,
    mode: row.ambulance,
    outcome: row.exit_info,
  }));
}
