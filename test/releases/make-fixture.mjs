/**
 * Has a released edtwin fill a small database with synthetic data, and keeps the rows and what that release said of them.
 * Usage: node test/releases/make-fixture.mjs RELEASE_FOLDER test/releases/VERSION, where the first is a built checkout.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { buildSchema } from "graphql";
import { queriesFor } from "./every-field.mjs";
import {
  connect,
  edtwin,
  folder,
  keep,
  optionsFor,
  out,
  program,
  release,
  serve,
  tablesOf,
  thinCache,
} from "./released-program.mjs";
import { surfaceOf } from "./surface.mjs";

const DAYS = 91;
const DEPARTMENT = `version: 1
name: department
arrivals: { perHour: { by: hour, values: { 08:00-20:00: 1.2, other: 0.4 } } }
patients:
  acuity: { shares: { 2: 0.3, 4: 0.7 } }
  mode: { shares: { ambulance: 0.3, walk-in: rest } }
  outcome: { shares: { admitted: 0.3, discharged: rest } }
  grade: { shares: { senior: 1, junior: 0 } }
resources:
  bed: { kind: room, capacity: 8 }
  senior: { capacity: 1 }
  junior: { schedule: 8-20=1 }
skills: { doctor: [junior, senior] }
process:
  - hold: bed
    records: roomed
    sequence:
      - hold: doctor
        sequence:
          - { set: { grade: { by: doctor, values: { senior: senior, junior: junior } } } }
          - { delay: consultation, duration: { exponential: { mean: 60 } }, records: doctor }
      - { delay: tests, duration: { gamma: { mean: 60, shape: 4 } } }
      - { delay: leaving, duration: { exponential: { mean: { by: outcome, values: { admitted: 120, other: 10 } } } }, records: decision }
`;

const write = (name, ...lines) => writeFileSync(join(folder, name), `${lines.flat().join("\n")}\n`);
const at = (day, hour) => new Date(Date.UTC(2024, 0, 1 + day, hour)).toISOString();
const later = (time, minutes) => new Date(Date.parse(time) + 60_000 * minutes).toISOString();

writeFileSync(join(out, "surface.txt"), `${surfaceOf(release).join("\n")}\n`);
write("department.yaml", DEPARTMENT);
write("facts.yaml", "areas: { main: { beds: 8, patientsPerNurse: 4 } }", "corridor: 1", "wardBeds: 60");
const north = edtwin("", "hospital", "create", "North");
const asNorth = (...args) => edtwin(north.apiKey, ...args);
const outputs = { simulate: asNorth("simulate", "department.yaml", "--days", `${DAYS}`, "--out", "visits.csv") };
const [header, ...rows] = readFileSync(join(folder, "visits.csv"), "utf8").trim().split("\n");
const visits = rows.map((row) =>
  Object.fromEntries(row.split(",").map((cell, column) => [header.split(",")[column], cell])),
);
const shifts = (day) =>
  [
    ["senior", 8],
    ["senior", 20],
    ["junior", 8],
    ["nurse", 8],
    ["nurse", 8],
    ["nurse", 20],
    ["nurse", 20],
  ].map(([grade, hour]) => `${at(day, hour)},${at(day, hour + 12)},${grade},,worked`);
write("roster.csv", "start,end,grade,area,status", ...Array.from({ length: DAYS + 1 }, (_, day) => shifts(day - 1)));
write(
  "wards.csv",
  "admitted,discharged,route",
  visits.flatMap(({ outcome, departure }, row) =>
    outcome === "admitted"
      ? `${departure},${later(departure.slice(0, 10), 1440 * (1 + (row % 7)) + 660 + (row % 300))},emergency`
      : [],
  ),
);
write(
  "ambulances.csv",
  "arrival,handover",
  visits.flatMap(({ mode, arrival, roomed }, row) =>
    mode === "ambulance" ? `${arrival},${later(roomed, 3 + (row % 9))}` : [],
  ),
);
write(
  "wrong.csv",
  header,
  rows.slice(0, 50).map((row) => row.replaceAll("2024-", "2023-")),
);

// A department is fed every kind of file, and a wrong one that is taken out again.
asNorth("department", "create", "Main", "--timezone", "UTC", "--facts", "facts.yaml");
for (const name of ["visits", "roster", "wards", "ambulances", "wrong"]) asNorth("feed", "Main", `${name}.csv`);
asNorth("undo", "Main");
asNorth("department", "prices", "Main", "--currency", "GBP", "--price", "senior=110", "--price", "junior=55");
outputs.general = asNorth("calibrate", "--department", "Main", "--budget", "20", "--out", "general");
outputs.compare = asNorth("compare", "staff.junior+1@8-20", "wards.beds+4@dec-feb", "--max-replications", "32");
write("options.yaml", "currency: GBP", "per: week", "options: [{ change: staff.junior+1@8-20, cost: 4620 }]");
outputs.plan = asNorth("plan", "--options", "options.yaml", "--budget", "5000");
asNorth("department", "changes", "Main", "--since", "2024-03-11", "--study", outputs.compare.id);
outputs.changes = asNorth("department", "changes", "Main");
asNorth("status", "Main");
outputs.deliveries = asNorth("deliveries", "Main");

const server = await serve();
const ask = async (key, query) => {
  const headers = { "content-type": "application/json", authorization: `Bearer ${key}` };
  const response = await fetch(server.url, {
    method: "POST",
    headers,
    body: JSON.stringify({ query }),
  });
  const { data, errors } = await response.json();
  if (errors) throw new Error(errors[0].message);
  return data;
};

const LISTS = {
  dataset: "datasets",
  model: "models",
  run: "runs",
  study: "studies",
  department: "departments",
};
const schema = buildSchema(readFileSync(join(release, "docs", "schema.graphql"), "utf8"));
const lists = await ask(
  north.apiKey,
  `{ ${Object.entries(LISTS).map(([one, all]) => `${one}: ${all} { nodes { id } }`)} }`,
);
const ids = Object.entries(lists).map(([name, { nodes }]) => [name, nodes.map(({ id }) => id)]);
// The server soon finds the feed silent, and the backup will have that alert.
for (let tries = 0; (await ask(north.apiKey, "{ alerts { nodes { id } } }")).alerts.nodes.length === 0; tries++) {
  if (tries === 300) throw new Error("No alert was raised.");
  await sleep(500);
}
const answers = [];
for (const query of queriesFor(schema, Object.fromEntries(ids)))
  answers.push({ apiKey: north.apiKey, query, data: await ask(north.apiKey, query) });

const exported = await fetch(new URL("/export.zip", server.url), {
  headers: { authorization: `Bearer ${north.apiKey}` },
});
writeFileSync(join(out, "north.zip"), Buffer.from(await exported.arrayBuffer()));

const db = await connect();
server.kill();
await once(server, "close");

/** Kills a command once its run has taken so many results. Returns the run's id. */
async function interrupt(answered, ...args) {
  const known = (await db.query('select id from "Run"')).rows.map(({ id }) => id);
  const child = spawn(process.execPath, [program, ...args, "--workers", "1"], {
    ...optionsFor(north.apiKey),
    stdio: "ignore",
  });
  for (;;) {
    const { rows } = await db.query('select id from "LedgerEntry" where answered >= $1 and id <> all($2)', [
      answered,
      known,
    ]);
    if (rows.length > 0 && child.kill("SIGKILL")) return rows[0].id;
    await sleep(5);
  }
}
const interrupted = { run: await interrupt(15, "calibrate", "--department", "Main", "--budget", "25", "--seed", "2") };

await thinCache(db, [interrupted.run]);
// The backup has all rows. These are the ones that a test needs beside it.
const { _prisma_migrations, LedgerEntry } = await tablesOf(db);
await db.end();
// As the last to leave, this also stops the database.
rmSync(join(folder, "home", "results"), { recursive: true, force: true });
edtwin("", "backup", join(out, "installation.backup"));

keep("database.json.gz", { _prisma_migrations, LedgerEntry });
keep("answers.json.gz", answers);
keep("outputs.json.gz", { hospitals: { north }, interrupted, ...outputs });
cpSync(join(folder, "general", "model.yaml"), join(out, "general.yaml"));
rmSync(folder, { recursive: true });
