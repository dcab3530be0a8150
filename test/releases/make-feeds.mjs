/**
 * Has a released edtwin feed small synthetic departments in every form. Each is left with visits open, and what follows is kept too.
 * Usage: node test/releases/make-feeds.mjs RELEASE_FOLDER test/releases/VERSION/feeds, where the first is a built checkout.
 */
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { runnerImport } from "vite";
import { connect, edtwin, folder, keep, out, serve, thinCache } from "./released-program.mjs";

const load = async (path) => (await runnerImport(fileURLToPath(new URL(path, import.meta.url)))).module;
const { patients } = await load("../../packages/records/src/testing/department.ts");
const { exportAt, ndjson, versionsOf } = await load("../../packages/records/src/testing/feeds.ts");
const { messagesOf } = await load("../../packages/records/src/testing/hl7.ts");
const { clientOf } = await load("../../packages/api/src/testing/client.ts");
const { SET_SIGN_ON, startIdentityProvider, visitor } = await load(
  "../../packages/api/src/testing/identity-provider.ts",
);
const { CLINIC } = await load("../../packages/twin/src/testing/clinic.ts");
const { deliver, visitsByDepartment } = await load("./deliveries.ts");

const STAMPS = ["arrival", "triage", "roomed", "doctor", "decision", "departure"];
const PATIENTS = patients(60, 29);
const [ended, open] = [PATIENTS.slice(0, 40), PATIENTS.slice(40, 50)];

function eventsOf(one) {
  const labels = {
    arrival: { mode: one.mode === "ambulance" ? "AMBULANCE" : "WALK_IN" },
    triage: { acuity: one.acuity },
    departure: { outcome: one.outcome.toUpperCase() },
  };
  const at = (name) => new Date(one[name] * 60_000).toISOString();
  return STAMPS.map((name) => ({ visitId: `V${one.id}`, kind: name.toUpperCase(), at: at(name), ...labels[name] }));
}

/** All about the ended visits; the first two parts of the open ones; and later the rest. */
function inParts(form, partsOf, pack) {
  const delivery = (parts) => ({ form, body: pack(parts) });
  return {
    sent: [delivery(ended.flatMap((one) => partsOf(one))), delivery(open.flatMap((one) => partsOf(one).slice(0, 2)))],
    later: [delivery(PATIENTS.slice(40).flatMap((one, index) => partsOf(one).slice(index < open.length ? 2 : 0)))],
  };
}

function inExports(ids) {
  const delivery = (own, at) => ({ form: "export", body: exportAt(own, at, { ids }) });
  const corrected = PATIENTS.slice(20).map((one, index) => (index === 3 ? { ...one, doctor: one.doctor + 5 } : one));
  return {
    sent: [delivery(PATIENTS, PATIENTS[30].doctor), delivery(corrected, PATIENTS[49].triage)],
    later: [delivery(PATIENTS.slice(35))],
  };
}

const feeds = {
  Numbered: inExports(true),
  Unnumbered: inExports(false),
  HL7: inParts("hl7", messagesOf, (messages) => messages.join("\r")),
  FHIR: inParts("fhir", versionsOf, ndjson),
  Events: inParts("events", eventsOf, (events) => events),
};
const cancellation = { ...eventsOf(PATIENTS[7])[0], kind: "CANCELLATION" };
const mixed = [feeds.HL7, feeds.FHIR, feeds.Numbered, feeds.Events];
feeds.Mixed = {
  sent: [...mixed.flatMap(({ sent }) => sent), { form: "events", body: [cancellation] }],
  later: mixed.flatMap(({ later }) => later),
};

const hospital = edtwin("", "hospital", "create", "North");
const asAdmin = (...args) => edtwin(hospital.apiKey, ...args);
const operator = edtwin("", "operator", "key");

// A department with a model issues a forecast when it is fed, and scores it when it is fed again.
const now = Math.floor(Date.now() / 60_000);
const recent = patients(300, 71).map((one, _, all) => ({
  ...one,
  ...Object.fromEntries(STAMPS.map((name) => [name, one[name] + now - all.at(-1).arrival])),
}));
writeFileSync(join(folder, "clinic.yaml"), CLINIC);
const live = asAdmin("department", "create", "Live", "--timezone", "UTC", "--level", "census=1");
for (const hoursAgo of [9, 6, 0]) {
  writeFileSync(join(folder, "live.csv"), exportAt(recent, now - 60 * hoursAgo));
  asAdmin("feed", "Live", "live.csv");
  if (hoursAgo === 9) asAdmin("calibrate", "--department", "Live", "--model", "clinic.yaml", "--budget", "2");
  asAdmin("status", "Live");
}
const trackRecord = asAdmin("track-record", "Live");

const server = await serve();
const admin = clientOf(server, hospital.apiKey);
const departments = [];
for (const [name, { sent, later }] of Object.entries(feeds)) {
  const id = await admin.createDepartment(name, { timezone: "UTC" });
  const { apiKey } = asAdmin("department", "key", name);
  for (const delivery of sent) await deliver(clientOf(server, apiKey), id, delivery);
  departments.push({ name, id, apiKey, sent, later });
}

const provider = await startIdentityProvider({ north: new URL(`/sign-on/${hospital.id}/callback`, server.url).href });
edtwin("", "webhook", "networks", "127.0.0.1", "--hospital", hospital.id);
await admin.query(SET_SIGN_ON, { input: provider.settings("north") });
await visitor().signOn(server, "north", "analyst");
provider.close();
const signOn = await admin.query("{ signOn { name issuer clientId scopes groupsClaim groups { group role } } }");

const db = await connect();
await thinCache(db);
await db.end();
rmSync(join(folder, "home", "results"), { recursive: true, force: true });
edtwin("", "backup", join(out, "installation.backup"));
const visits = await visitsByDepartment(admin);
for (const { id, later } of departments) for (const delivery of later) await deliver(admin, id, delivery);
const laterVisits = await visitsByDepartment(admin);
keep("outputs.json.gz", { hospital, operator, signOn, live, trackRecord, departments, visits, laterVisits });
server.kill();
await once(server, "close");
rmSync(folder, { recursive: true });
