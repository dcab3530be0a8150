/** Imports synthetic exports through the API into Postgres. Each measurement has a process, and so a peak, of its own. */
import { execFileSync } from "node:child_process";
import { appendFileSync, chmodSync, createReadStream, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";
import { startServer } from "@edtwin/api";
import { readVisits } from "@edtwin/records";
import { DAY } from "@edtwin/sim";
import { Client } from "@edtwin/web";
import { machine, printTable, whole } from "./support/measure.ts";

const SIZES = [160_000, 1_600_000];
const VISITS_A_YEAR = 160_000;
const TIMEZONE = "Europe/Madrid";

function writeExport(path: string, visits: number): void {
  const first = Date.UTC(2014, 0, 1) / 60_000;
  const time = (minutes: number): string =>
    new Date(Math.round(minutes * 60) * 1000).toISOString().slice(0, 19).replace("T", " ");
  const line = (row: number): string => {
    // A step that shares no factor with the count visits every number once, out of order.
    const visit = (row * 7919) % visits;
    const arrival = first + (visit * 365 * DAY) / VISITS_A_YEAR;
    const doctor = arrival + 10 + (visit % 97);
    const times = [arrival, arrival + 1 + (visit % 9), doctor, doctor + 15 + (visit % 311)].map(time);
    const [mode, outcome] = [visit % 4 ? "Walk-in" : "Ambulance", visit % 7 ? "Home" : "Admitted"];
    return `${visit},Patient ${visit},${visit % 90},${times},ESI ${1 + (visit % 5)},${mode},${outcome},Pain in the chest\n`;
  };
  appendFileSync(path, "visit_id,name,age,arrived,triaged,seen,departed,esi,arrival_mode,disposition,complaint\n");
  for (let row = 0; row < visits; row += 10_000)
    appendFileSync(path, Array.from({ length: 10_000 }, (_, more) => line(row + more)).join(""));
}

/** For each other kind of file: its first line, and the line of a visit from its number and a writer of its times. */
const OTHER_FILES: Record<string, [string, (visit: number, time: (after: number) => string) => string]> = {
  "CSV of all encounters, half of them emergencies": [
    "Id,START,STOP,ENCOUNTERCLASS\n",
    (visit, time) => `${visit},${time(0)},${time(200)},${visit % 2 ? "emergency" : "wellness"}\n`,
  ],
  "FHIR NDJSON, an Encounter a row": [
    "",
    (visit, time) => {
      const period = { start: time(0), end: time(200) };
      const more = { class: { code: "EMER" }, priority: { coding: [{ code: String(1 + (visit % 5)) }] } };
      return `${JSON.stringify({ resourceType: "Encounter", id: `e${visit}`, status: "finished", period, ...more })}\n`;
    },
  ],
  "HL7 v2, an A03 a row": [
    "",
    (visit, time) => {
      const [start, end] = [0, 200].map((after) => time(after).replace(/\D/g, ""));
      return `MSH|^~\\&|A|B|||${end}||ADT^A03|${visit}|P|2.5\rPV1||E${"|".repeat(17)}${visit}${"|".repeat(25)}${start}|${end}\r`;
    },
  ],
};

function measureInOwnProcess(part: "parse" | "import", path: string): Record<string, number> {
  return JSON.parse(execFileSync(process.execPath, [process.argv[1], part, path], { encoding: "utf8" }));
}

function reportOtherFiles(folder: string): void {
  const rows = Object.entries(OTHER_FILES).map(([name, [header, line]]) => {
    const path = join(folder, "other");
    const lines = Array.from({ length: VISITS_A_YEAR }, (_, visit) =>
      line(
        visit,
        (after) => `${new Date(Date.UTC(2024, 0, 1) + 60_000 * (3 * visit + after)).toISOString().slice(0, 19)}Z`,
      ),
    );
    writeFileSync(path, header + lines.join(""));
    return [name, whole(measureInOwnProcess("parse", path).rowsPerCpuSecond)];
  });
  console.log();
  printTable([`File of ${whole(VISITS_A_YEAR)} rows`, "Rows parsed a CPU second"], rows);
}

async function measureParsing(path: string): Promise<object> {
  const before = process.cpuUsage();
  const { description } = await readVisits({ path, name: "export.csv" }, { timezone: TIMEZONE });
  const { user, system } = process.cpuUsage(before);
  return { rowsPerCpuSecond: description.quality.rows / ((user + system) / 1e6) };
}

async function measureImport(path: string): Promise<object> {
  const server = await startServer({ home: `${path}.home` });
  try {
    const key = await server.localKey();
    const client = new Client(server.url, key);
    const { createUpload: upload } = await client.query<{ createUpload: { id: string; url: string } }>(
      'mutation { createUpload(fileName: "export.csv") { id url } }',
    );
    const delay = monitorEventLoopDelay();
    delay.enable();
    const start = performance.now();
    await new Promise((resolve, reject) => {
      const put = request(upload.url, { method: "PUT", headers: { authorization: `Bearer ${key}` } }, resolve);
      createReadStream(path).pipe(put.on("error", reject));
    });
    const { importDataset } = await client.query<{ importDataset: { visits: number } }>(
      "mutation ($input: ImportDatasetInput!) { importDataset(input: $input) { visits } }",
      { input: { uploadId: upload.id, timezone: TIMEZONE } },
    );
    const seconds = (performance.now() - start) / 1000;
    return { ...importDataset, seconds, peakBytes: process.resourceUsage().maxRSS * 1024, pause: delay.max / 1e6 };
  } finally {
    await server.close();
  }
}

function report(): void {
  const folder = mkdtempSync(join(tmpdir(), "edtwin-import-"));
  // Under root, Postgres runs as another user, who must reach its files.
  chmodSync(folder, 0o755);
  try {
    const rows = SIZES.map((size) => {
      const path = join(folder, `${size}.csv`);
      writeExport(path, size);
      const [{ rowsPerCpuSecond }, { visits, seconds, peakBytes, pause }] = (["parse", "import"] as const).map((part) =>
        measureInOwnProcess(part, path),
      );
      const figures = [rowsPerCpuSecond, peakBytes / 1e6, pause].map(whole);
      return [
        whole(visits),
        whole(statSync(path).size / 1e6),
        seconds.toFixed(1),
        ((1e6 * seconds) / visits).toFixed(1),
        ...figures,
      ];
    });
    console.log(`${machine()}\n`);
    printTable(
      [
        "Visits",
        "File (MB)",
        "Upload and import (s)",
        "µs a visit",
        "Rows parsed a CPU second",
        "Peak memory (MB)",
        "Longest pause of the server (ms)",
      ],
      rows,
    );
    reportOtherFiles(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const [part, file] = process.argv.slice(2);
if (part === undefined) report();
else console.log(JSON.stringify(await (part === "parse" ? measureParsing : measureImport)(file)));
