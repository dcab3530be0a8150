/** The options that say how to read a file of visits, for every command that reads one. */
import { readFile } from "node:fs/promises";
import type { Records } from "@edtwin/records";
import {
  checkFileSize,
  checkOptions,
  DATE_ORDERS,
  DECIMAL_MARKS,
  DEFAULT_MAX_STAY_HOURS,
  EPOCH_CLOCKS,
  EQUAL_ROWS,
  mergeOptions,
  parseSavedMapping,
  type ReadOptions,
  SERIES_FIELDS,
  UNITS,
} from "@edtwin/records/settings";
import { CATEGORIES, InputError, TIMESTAMPS } from "@edtwin/sim";
import { type Command, Option } from "commander";
import { decimal, labelMeanings, mapping, rowFilters } from "./arguments.ts";
import { checkReadable } from "./files.ts";

export interface FileOptions extends Omit<ReadOptions, "mapping" | "maxStayHours"> {
  readonly map?: Record<string, string>;
  /** The path of a saved mapping. */
  readonly mapping?: string;
  readonly join?: string;
  readonly maxStay?: number;
}

const MAX_MAPPING_BYTES = 2 ** 19;

/** `without` are the flags that make no sense for the command. */
export function withFileOptions(command: Command, without: readonly string[] = []): Command {
  const fields = `${[...TIMESTAMPS, ...CATEGORIES].join(", ")}, stay, id and more; or ${SERIES_FIELDS.join(", ")}`;
  const options = [
    new Option("--map <FIELD=COLUMN,...>", `columns for ${fields}`).argParser(mapping),
    new Option("--mapping <FILE>", "a mapping saved by inspect --save-mapping; other options override it"),
    new Option("--timezone <ZONE>", "the hospital's, such as Europe/Stockholm"),
    new Option("--where <COLUMN=VALUE,...>", "keep only the rows with these values; * keeps all").argParser(rowFilters),
    new Option("--values <FIELD:LABEL=MEANING,...>", "your own labels, as acuity:A=1,B=2").argParser(labelMeanings),
    new Option("--units <FIELD=UNIT,...>", `what a duration counts: ${UNITS.join(", ")}`).argParser(mapping),
    new Option("--date-order <ORDER>", "for dates such as 01/02/2024").choices(DATE_ORDERS),
    new Option("--epoch-clock <CLOCK>", "for seconds since 1970 (default: detected, or utc)").choices(EPOCH_CLOCKS),
    new Option("--decimal <MARK>", "for numbers such as 1,234").choices(DECIMAL_MARKS),
    new Option("--encoding <NAME>", "such as windows-1250 (default: detected)"),
    new Option("--sheet <NAME>", "the sheet of a workbook"),
    new Option("--join <FILE>", "a second file with more columns for the same visits"),
    new Option("--join-on <COLUMN[=COLUMN]>", "the key that the two files share (default: detected)"),
    new Option("--max-stay <HOURS>", `longer stays are set aside (default: ${DEFAULT_MAX_STAY_HOURS})`).argParser(
      decimal,
    ),
    new Option("--equal-rows <WHAT>", "for equal rows without an id (default: by their number)").choices(EQUAL_ROWS),
    new Option("--visits-per-day <N>", "for a sample of stays: how many arrivals to generate").argParser(decimal),
  ];
  for (const option of options.filter(({ long = "" }) => !without.includes(long)))
    command.addOption(option.helpGroup("Reading the file of visits:"));
  return command;
}

async function loadMapping(path: string): Promise<ReadOptions> {
  if ((await checkReadable(path)) > MAX_MAPPING_BYTES) throw new InputError(`${path} is too large to be a mapping.`);
  return parseSavedMapping(await readFile(path, "utf8"), path);
}

/** Refuses what can be refused without reading the visits. */
export async function readOptionsFor(file: string, options: FileOptions): Promise<ReadOptions> {
  for (const path of options.join ? [file, options.join] : [file]) checkFileSize(path, await checkReadable(path));
  return statedOptions(options);
}

export async function statedOptions(options: FileOptions): Promise<ReadOptions> {
  const { map, maxStay, values, units, timezone, dateOrder, decimal, encoding, sheet, joinOn, visitsPerDay } = options;
  const plain = { values, units, timezone, dateOrder, decimal, encoding, sheet, joinOn, visitsPerDay };
  const { equalRows, where, epochClock } = options;
  const stated = checkOptions({ ...plain, mapping: map, maxStayHours: maxStay, equalRows, where, epochClock });
  return mergeOptions(options.mapping ? await loadMapping(options.mapping) : {}, stated);
}

export async function readRecords(path: string, options: FileOptions): Promise<Records> {
  const { readVisits } = await import("@edtwin/records");
  const joined = options.join ? { path: options.join, name: options.join } : undefined;
  return readVisits({ path, name: path, joined }, await readOptionsFor(path, options));
}
