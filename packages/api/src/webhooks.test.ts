import { Webhook } from "standardwebhooks";
import { afterAll, beforeAll, expect, test } from "vitest";
import { raiseAlert, resolveAlerts } from "./store/alerts.ts";
import { addDepartment } from "./store/departments.ts";
import { createOperatorKey } from "./store/keys.ts";
import { changeStatus } from "./store/runs.ts";
import { isSignedBy, startReceiver } from "./testing/receiver.ts";
import { clientOf, newHospital, startTestServer, until } from "./testing/test-server.ts";

let servers;
let operator;
beforeAll(async () => {
  const first = await startTestServer({ workers: 1 });
  servers = [first, await startTestServer({ workers: 1, databaseUrl: first.databaseUrl })];
  operator = clientOf(first, await createOperatorKey(first.store));
});
afterAll(() => Promise.all(servers.map((server) => server.close())));

const allow = ({ id }, networks) =>
  operator.query(
    "mutation ($id: ID!, $networks: [String!]!) { setWebhookNetworks(hospitalId: $id, networks: $networks) { webhookNetworks } }",
    { id, networks },
  );
const create = (hospital, input) =>
  hospital.query("mutation ($input: WebhookInput!) { createWebhook(input: $input) { secret webhook { id } } }", {
    input,
  });
const deliveries = async (hospital) =>
  (await hospital.query("{ webhookDeliveries { nodes { id type status attempts { statusCode error } } } }")).nodes;
const settled = (hospital) =>
  until(async () => [await deliveries(hospital)].find((all) => all.every(({ status }) => status !== "PENDING")), 100);

async function listening(events) {
  const [hospital, receiver] = [await newHospital(servers[0]), await startReceiver()];
  await allow(hospital, ["127.0.0.1"]);
  const { secret, webhook } = await create(hospital, { url: receiver.url, events });
  const ask = (verb, ...args) => servers[0].store.forHospital(hospital.id, (tenant) => verb(tenant, ...args));
  const received = () => receiver.requests.map(({ body, headers }) => new Webhook(secret).verify(body, headers));
  return { hospital, receiver, secret, id: webhook.id, ask, received };
}

test("two servers send a finished run once, signed, and only to its own hospital's webhooks that ask for it", async () => {
  const [own, other] = [await listening(), await listening()];
  const failures = await startReceiver();
  await create(own.hospital, { url: failures.url, events: ["RUN_FAILED"] });
  const datasetId = await own.hospital.importFile();
  const { id: runId } = await own.hospital.calibrate({ datasetId, budget: 2 });
  expect(await settled(own.hospital)).toMatchObject([{ status: "DELIVERED", attempts: [{ statusCode: 204 }] }]);
  const data = { hospitalId: own.hospital.id, runId, kind: "CALIBRATION", datasetId, parentId: null };
  expect(own.received()).toEqual([{ type: "run.finished", timestamp: expect.any(String), data }]);
  expect(isSignedBy(own.secret, own.receiver.requests[0])).toBe(true);
  expect([failures.requests, other.receiver.requests]).toEqual([[], []]);

  await own.ask(changeStatus, runId, ["FINISHED"], "FAILED", { message: "A row of a file", isInput: true });
  await settled(own.hospital);
  expect(failures.requests.map(({ body }) => JSON.parse(body))).toEqual([
    { type: "run.failed", timestamp: expect.any(String), data },
  ]);
});

test("an alert is sent when it is raised and when it ends, and not while it lasts", async () => {
  const { hospital, ask, received } = await listening();
  const { id: departmentId } = await ask(addDepartment, { name: "Main", timezone: "UTC" });
  const now = new Date();
  for (const kind of ["silentFeed", "silentFeed", "drift", "forecastLevel"])
    await ask(raiseAlert, departmentId, { kind, message: "Amiss.", since: now }, now);
  for (const kind of ["drift", "drift"]) await ask(resolveAlerts, departmentId, kind, now);
  await settled(hospital);
  expect(received().map(({ type }) => type)).toEqual([
    "feed.silent",
    "drift.detected",
    "forecast.level_passed",
    "alert.ended",
  ]);
  const { alertId } = received()[1].data;
  const alert = { alertId, kind: "drift", subject: null, message: "Amiss.", since: now.toISOString() };
  expect(received()[3].data).toEqual({
    hospitalId: hospital.id,
    departmentId,
    departmentName: "Main",
    isSynthetic: false,
    ...alert,
  });
});

test("a failed delivery is listed, and can be sent again under the same id", async () => {
  const { hospital, receiver, id } = await listening();
  receiver.answer = () => [500];
  const delivery = await hospital.query(`mutation { testWebhook(id: "${id}") { id } }`);
  expect(await settled(hospital)).toMatchObject([{ type: "webhook.test", status: "FAILED" }]);
  receiver.answer = () => [200];
  await hospital.query(`mutation { retryWebhookDelivery(id: "${delivery.id}") { id } }`);
  expect(await settled(hospital)).toMatchObject([
    { status: "DELIVERED", attempts: [{ statusCode: 500 }, { statusCode: 200 }] },
  ]);
  expect(receiver.requests.map(({ headers }) => headers["webhook-id"])).toEqual(Array(2).fill(`msg_${delivery.id}`));
  await hospital.query(`mutation { updateWebhook(id: "${id}", input: { isEnabled: false }) { id } }`);
  await expect(hospital.query(`mutation { testWebhook(id: "${id}") { id } }`)).rejects.toThrow("Enable it first");
  await hospital.query(`mutation { deleteWebhook(id: "${id}") }`);
  expect(await deliveries(hospital)).toEqual([]);
});

test("a network is allowed for one hospital, and withdrawing it stops the webhooks that exist", async () => {
  const { hospital, receiver, id } = await listening();
  await expect(create(await newHospital(servers[0]), { url: receiver.url })).rejects.toThrow("loopback");
  await allow(hospital, []);
  await hospital.query(`mutation { testWebhook(id: "${id}") { id } }`);
  expect((await settled(hospital))[0].attempts[0].error).toMatch(/loopback/);
  expect(receiver.connections).toBe(0);
});
