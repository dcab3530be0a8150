/** Writes the same synthetic visits in the forms that hospitals export. */
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { strToU8, zipSync } from "fflate";
import { expect, inject } from "vitest";
import { readVisits } from "../read.ts";

export const TIMEZONE = "Europe/Madrid";

export function saved(content, name = "export") {
  const path = join(mkdtempSync(join(inject("scratch"), "records-")), name);
  writeFileSync(path, content);
  return { path, name };
}

export const read = (content, options = {}, second = undefined) =>
  readVisits({ ...saved(content), joined: second && saved(second, "second") }, options);

/** `text` with a few pieces cut out, and some of `signs` put in their place. */
export const damage = (text, signs) =>
  fc
    .array(fc.tuple(fc.nat(text.length), fc.nat(40), fc.constantFrom("", ...signs)), { minLength: 1, maxLength: 4 })
    .map((cuts) => cuts.reduce((rest, [at, length, sign]) => rest.slice(0, at) + sign + rest.slice(at + length), text));

/** For a damaged file whose only patient is called Roe. */
export async function expectReadOrRefused(content) {
  const result = await read(content).catch((error) => error);
  if (result instanceof Error) {
    expect(result).toMatchObject({ name: "InputError", message: expect.not.stringContaining("Roe") });
    return;
  }
  const { visits, description } = result;
  expect(visits.departure.some((end, row) => end < visits.arrival[row])).toBe(false);
  expect(visits.departure.filter(Number.isFinite).length).toBe(description.quality.kept);
  expect(JSON.stringify(description)).not.toContain("Roe");
}

export const csv = (rows, delimiter = ",", end = "\n") =>
  rows
    .map((row) => row.map((cell) => (String(cell).includes(delimiter) ? `"${cell}"` : cell)).join(delimiter) + end)
    .join("");

/** Times are minutes since 1970. From 27 March 2024, so that the clocks of Madrid go forward among them. */
export const VISITS = Array.from({ length: 300 }, (_, index) => {
  const arrival = Date.UTC(2024, 2, 27) / 60_000 + 37 * index;
  const doctor = arrival + 6 + ((index * 7) % 50);
  const departure = doctor + 3 + ((index * 53) % 400);
  const acuity = index % 11 === 0 ? 0 : 1 + (index % 5);
  return { id: 1000 + index, arrival, triage: arrival + 1 + (index % 5), doctor, departure, acuity, mode: index % 2 };
});

const CHANGE = Date.UTC(2024, 2, 31, 1) / 60_000;

/** Fills a pattern such as "DD/MM/YYYY hh:mm" with the time on Madrid's clock. */
export function written(instant, pattern = "YYYY-MM-DD hh:mm", months = ["Mar", "Apr"]) {
  const offset = instant < CHANGE ? 1 : 2;
  const [YYYY, MM, DD, hh, mm] = new Date((instant + 60 * offset) * 60_000).toISOString().split(/\D/);
  const parts = {
    ...{ YYYY, YY: YYYY.slice(2), MM, DD, hh, mm, M: Number(MM), D: Number(DD), ZONE: `+0${offset}:00` },
    ...{ NAME: months[MM - 3], h: hh % 12 || 12, AP: hh < 12 ? "AM" : "PM" },
  };
  return pattern.replace(/YYYY|YY|NAME|ZONE|AP|MM|DD|hh|mm|M|D|h/g, (part) => parts[part]);
}

export const serial = (instant) => Date.parse(written(instant, "YYYY-MM-DDThh:mmZ")) / 86_400_000 + 25_569;

export function visitRows({
  header = ["arrival", "triage", "doctor", "departure", "acuity", "mode"],
  time = (instant) => written(instant),
  levels = ["", 1, 2, 3, 4, 5],
  modes = ["walk-in", "ambulance"],
} = {}) {
  const rows = VISITS.map(({ arrival, triage, doctor, departure, acuity, mode }) => [
    ...[arrival, triage, doctor, departure].map((instant) => time(instant)),
    levels[acuity],
    modes[mode],
  ]);
  return [header, ...rows];
}

export const STYLES = { dateTime: 1, date: 2, time: 3, elapsed: 4 };

/** A cell is text, a number, or `{ value, style }`. */
export function xlsx(sheets, { date1904 = false } = {}) {
  const strings = [];
  const cell = (content, reference) => {
    if (content === "") return "";
    if (typeof content === "string") return `<c r="${reference}" t="s"><v>${strings.push(content) - 1}</v></c>`;
    return `<c r="${reference}" s="${content.style ?? 0}"><v>${content.value ?? content}</v></c>`;
  };
  const row = (cells, index) =>
    `<row r="${index + 1}">${cells.map((content, at) => cell(content, `${String.fromCharCode(65 + at)}${index + 1}`)).join("")}</row>`;
  const names = Object.keys(sheets);
  const parts = {
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at}.xml`,
        `<worksheet><sheetData>${sheets[name].map(row).join("")}</sheetData></worksheet>`,
      ]),
    ),
    "xl/workbook.xml": `<workbook xmlns:r="r"><workbookPr date1904="${Number(date1904)}"/><sheets>${names.map((name, at) => `<sheet name="${name}" r:id="r${at}"/>`).join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${names.map((_, at) => `<Relationship Id="r${at}" Target="worksheets/sheet${at}.xml"/>`).join("")}</Relationships>`,
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm"/></numFmts><cellXfs>${[0, 164, 14, 20, 46].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></styleSheet>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])));
}
