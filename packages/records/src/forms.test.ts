import { gzipSync } from "node:zlib";
import { emptyVisit, VisitTableBuilder, visitAt } from "@edtwin/sim";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { parseSavedMapping, savedMappingText } from "./options.ts";
import { csv, read, STYLES, serial, TIMEZONE, VISITS, visitRows, written, xlsx } from "./testing/exports.ts";
import { visitsHeader, visitWriter } from "./visits-file.ts";

const builder = new VisitTableBuilder();
for (const visit of VISITS) builder.add({ ...emptyVisit(), ...visit });
const expected = builder.finish();

const plain = visitRows();
const [header, ...body] = plain;
const timesAs = (pattern, months = undefined) => csv(visitRows({ time: (at) => written(at, pattern, months) }));
const levelsAs = (...levels) => csv(visitRows({ levels }));
const records = body.map((row) => Object.fromEntries(row.map((cell, at) => [header[at], cell || null])));
const shaped = (names, cells) => [
  [...names, "acuity", "mode"],
  ...VISITS.map((visit, at) => [...cells(visit), ...body[at].slice(4)]),
];
const durations = (suffix, write) =>
  shaped(["arrival", `door_to_triage${suffix}`, `wait${suffix}`, `los${suffix}`], (visit) => [
    written(visit.arrival),
    ...[visit.triage, visit.doctor, visit.departure].map((end) => write(end - visit.arrival)),
  ]);
const oneDate = (date, time) =>
  shaped(["Date", "Arrival time", "Triage time", "Seen by doctor", "Discharge time"], (visit) => [
    date(visit.arrival),
    ...[visit.arrival, visit.triage, visit.doctor, visit.departure].map((at) => time(at)),
  ]);
const events = VISITS.flatMap((visit, at) => [
  [visit.id, "Arrival", written(visit.arrival), "", body[at][5]],
  [visit.id, "Triage", written(visit.triage), body[at][4], ""],
  [visit.id, "Seen by doctor", written(visit.doctor), "", ""],
  [visit.id, "Seen by doctor", written(visit.doctor + 1), "", ""],
  [visit.id, "X-ray departure", written(visit.departure + 5), "", ""],
  [visit.id, "Discharge", written(visit.departure), "", ""],
]);
const french = csv(
  visitRows({
    header: [
      "Heure d'arrivée",
      "Heure IOA",
      "Prise en charge médicale",
      "Heure de sortie",
      "Priorité",
      "Mode d'arrivée",
    ],
    levels: ["", "Immédiat", "Très urgent", "Urgent", "Standard", "Non urgent"],
    modes: ["Moyens personnels", "Ambulance"],
  }),
  ";",
);
const named = (names, levels, modes) =>
  csv(visitRows({ header: names.split(","), levels: levels.split(","), modes: modes.split(",") }));

const FORMS = {
  commas: csv(plain),
  semicolons: csv(plain, ";"),
  tabs: csv(plain, "\t"),
  pipes: csv(plain, "|"),
  gzip: gzipSync(csv(plain)),
  "CRLF and a byte-order mark": `\uFEFF${csv(plain, ",", "\r\n")}`,
  "CR alone, none at the end": csv(plain, ",", "\r").trimEnd(),
  "UTF-16LE": iconv.encode(french, "utf-16le", { addBOM: true }),
  "UTF-16BE without a mark": iconv.encode(french, "utf-16be"),
  "Windows-1252": iconv.encode(french, "windows-1252"),
  "code page 850": iconv.encode(french, "cp850"),
  "titles, empty rows and a total": csv([
    ["Arrivals and departures"],
    ["Printed", "2024-05-01"],
    [],
    header,
    [],
    ...body,
    ["", ""],
    ["Total", 300],
  ]),
  "spaces around quotes": csv(plain.map((row) => row.map((cell) => ` "${cell} " `))),
  "rows in reverse": csv([header, ...body.toReversed()]),
  JSON: JSON.stringify(records, null, 2),
  "JSON with Python's NaN": JSON.stringify(records).replaceAll("null", "NaN"),
  "UTF-8 with a stray byte": Buffer.concat([Buffer.of(0x54, 0xe9, 0x0a), Buffer.from(french)]),
  "JSON in an envelope": JSON.stringify({ count: 300, visits: records.map((times) => ({ times, note: '"}]\\' })) }),
  "JSON Lines without the empty keys": records
    .map((record) => JSON.stringify(record, (_, value) => value ?? undefined))
    .join("\n"),
  "xlsx with date cells": xlsx({
    Notes: [["Read me"]],
    Data: visitRows({ time: (at) => ({ value: serial(at), style: STYLES.dateTime }) }),
  }),
  "xlsx from 1904": xlsx(
    { Data: visitRows({ time: (at) => ({ value: serial(at) - 1462, style: STYLES.dateTime }) }) },
    { date1904: true },
  ),
  "xlsx with serial numbers": xlsx({ Data: visitRows({ time: serial }) }),
  "xlsx with a date and times": xlsx({
    Data: oneDate(
      (at) => ({ value: Math.floor(serial(at)), style: STYLES.date }),
      (at) => ({ value: serial(at) % 1, style: STYLES.time }),
    ),
  }),
  "xlsx with elapsed times": xlsx({
    Data: durations("", (minutes) => ({ value: minutes / 1440, style: STYLES.elapsed })),
  }),
  "serial numbers with decimal commas": csv(visitRows({ time: (at) => String(serial(at)).replace(".", ",") }), ";"),
  "ISO with offsets": timesAs("YYYY-MM-DDThh:mm:00.000ZONE"),
  "day first": timesAs("DD/MM/YYYY hh:mm"),
  "day first with a short year": timesAs("D.M.YY hh.mm"),
  "year first with a short year": timesAs("YY/MM/DD hh:mm"),
  "month first with AM and PM": timesAs("M/D/YYYY h:mm:00 AP"),
  "English months": timesAs("NAME D, YYYY h:mm AP"),
  "German months": timesAs("D. NAME YYYY hh:mm", ["März", "April"]),
  "Spanish months": timesAs("D de NAME de YYYY hh:mm", ["marzo", "abril"]),
  SAS: timesAs("DDNAMEYYYY:hh:mm:00", ["MAR", "APR"]),
  "digits only": timesAs("YYYYMMDDhhmm"),
  "epoch seconds": csv(visitRows({ time: (at) => at * 60 })),
  "epoch milliseconds": csv(visitRows({ time: (at) => at * 60_000 })),
  "one date for all times": csv(
    oneDate(
      (at) => written(at, "DD-MM-YYYY"),
      (at) => written(at, "hh:mm"),
    ),
  ),
  "HHMM without leading zeros": csv(
    oneDate(
      (at) => written(at, "YYYYMMDD"),
      (at) => Number(written(at, "hhmm")),
    ),
  ),
  "a date for each time": csv(
    shaped(
      header.slice(0, 4).flatMap((stamp) => [`${stamp}_date`, `${stamp}_time`]),
      (visit) => header.slice(0, 4).flatMap((stamp) => written(visit[stamp]).split(" ")),
    ),
  ),
  seconds: csv(durations("_sec", (minutes) => minutes * 60)),
  minutes: csv(durations(" (min)", (minutes) => minutes)),
  "hours with decimal commas": csv(
    durations("_hours", (minutes) => (minutes / 60).toFixed(5).replace(".", ",")),
    ";",
  ),
  "h:mm": csv(durations("", (minutes) => `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`)),
  "an event log": csv([["case_id", "activity", "timestamp", "acuity", "mode"], ...events.toReversed()]),
  "Roman numerals": levelsAs("NA", "I", "II", "III", "IV", "V"),
  "named scales": levelsAs("NULL", "ESI 1", "CTAS-2", "ATS Category 3", "KTAS4", "5 - Non-urgent"),
  "Manchester colours": levelsAs("Not triaged", "Red - Immediate", "ORANGE", "yellow", "Green", "Blue"),
  Spanish: named(
    "Fecha llegada,Hora triaje,Atención médica,Fecha alta,Nivel,Medio de llegada",
    ",Rojo,Naranja,Amarillo,Verde,Azul",
    "Medios propios,Ambulancia",
  ),
  "an initial assessment as the triage, unless it is the physician's": named(
    "Arrival,Initial assessment,Physician initial assessment,Departure,Acuity,Arrival mode",
    ",1,2,3,4,5",
    "Walk-in,Ambulance",
  ),
  German: named(
    "Ankunftszeit,Ersteinschätzung,Arztkontakt,Entlassung,Dringlichkeit,Transportart",
    ",Rot,Orange,Gelb,Grün,Blau",
    "Selbst,RTW",
  ),
  Dutch: named(
    "Aankomsttijd,Triagetijd,Gezien door arts,Vertrektijd,Urgentie,Vervoer",
    ",Rood,Oranje,Geel,Groen,Blauw",
    "Eigen vervoer,Ambulance",
  ),
  Italian: named(
    "Ora arrivo,Ora triage,Presa in carico,Ora dimissione,Codice colore,Mezzo",
    ",Rosso,Arancione,Azzurro,Verde,Bianco",
    "Autonomo,Ambulanza",
  ),
};

test.each(Object.keys(FORMS))("%s gives the same visits, also by its saved mapping", async (form) => {
  const { visits, description } = await read(FORMS[form], { timezone: TIMEZONE });
  expect(visits).toEqual(expected);
  const saved = parseSavedMapping(savedMappingText(description.options), "saved");
  expect((await read(FORMS[form], saved)).visits).toEqual(expected);
});

test("two files joined on a key give the same visits", async () => {
  const stays = csv([
    ["patient", "stay_id", ...header.slice(0, 4)],
    ...VISITS.map(({ id }, at) => [1, id, ...body[at].slice(0, 4)]),
  ]);
  const triage = [
    ["patient", "stay_id", "acuity", "mode"],
    ...VISITS.map(({ id }, at) => [1, id, ...body[at].slice(4)]).reverse(),
    [1, 7, 3, ""],
  ];
  const { visits, description } = await read(stays, { timezone: TIMEZONE }, xlsx({ Triage: triage }));
  expect(visits).toEqual(expected);
  expect(description.quality.notes).toEqual(["Rows of the joined file that match no visit, and are not used: 1."]);
});

test("the visits file round-trips with no options, and keeps the hospital's clock", async () => {
  const write = ({ visits, zone }) =>
    visitsHeader(false) + VISITS.map((_, row) => visitWriter(zone)(visitAt(visits, row))).join("");
  const text = write(await read(csv(plain), { timezone: TIMEZONE }));
  const again = await read(text);
  expect(again.visits).toEqual(expected);
  expect(again.zone.offsets).toEqual([60, 120]);
  expect(write(again)).toBe(text);
});

test("free text in another column changes nothing, wherever the blocks of the file end", async () => {
  const note = fc.string({
    unit: fc.constantFrom('"', ",", ";", "\n", "\r\n", " ", "é", "x".repeat(200)),
    maxLength: 20,
  });
  await fc.assert(
    fc.asyncProperty(fc.array(note, { minLength: 7, maxLength: 7 }), async (notes) => {
      const lines = plain.map((row, at) => `"${at === 0 ? "note" : notes[at % 7].replaceAll('"', '""')}",${row}\r\n`);
      expect((await read(lines.join(""), { timezone: TIMEZONE })).visits).toEqual(expected);
    }),
    { seed: 1, numRuns: 20 },
  );
});
