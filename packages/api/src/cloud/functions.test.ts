/** What the functions do besides runs, on the stand-ins of the AWS stack. */

import { readFileSync } from "node:fs";
import { SendMessageCommand } from "@aws-sdk/client-sqs";
import { builtInModel } from "@edtwin/sim";
import { expect, onTestFinished, test, vi } from "vitest";
import { PATIENTS } from "../../../records/src/testing/department.ts";
import { exportAt } from "../../../records/src/testing/feeds.ts";
import { encounterOf } from "../../../records/src/testing/fhir.ts";
import { messagesOf } from "../../../records/src/testing/hl7.ts";
import { diagnose } from "../doctor/diagnose.ts";
import { packagePath } from "../package-root.ts";
import { clientOf } from "../testing/client.ts";
import { useTestCloud } from "../testing/cloud/test-cloud.ts";
import { scratchFolder, sql, syntheticVisits } from "../testing/fixtures.ts";
import { SET_SIGN_ON, startIdentityProvider, visitor } from "../testing/identity-provider.ts";
import { isSignedBy, startReceiver } from "../testing/receiver.ts";
import { until } from "../testing/test-server.ts";
import { Bucket, KEYS } from "./bucket.ts";
import { BucketFiles } from "./bucket-files.ts";
import { jsonBytes, LIMITS } from "./limits.ts";

const visits = syntheticVisits({ days: 30 });
const { cloud, databaseUrl, meddling, cloudHospital } = await useTestCloud();

test("the functions alone feed a department in each form, and notice its silence", async () => {
  const hospital = await cloudHospital();
  const id = await hospital.createDepartment("North");
  const post = async (path, body) =>
    (await hospital.send(`/departments/${id}/${path}`, { method: "POST", body })).text();
  expect(await hospital.feedFile(id, exportAt(PATIENTS.slice(2)))).toMatchObject({ added: 150 });
  expect(await post("hl7", messagesOf(PATIENTS[0]).join("\r"))).toContain("MSA|AA|");
  expect(await post("fhir/Encounter", JSON.stringify(encounterOf(PATIENTS[1])))).toContain("1 added");
  const { firstArrival } = await hospital.query(`{ department(id: "${id}") { firstArrival } }`);
  expect(Date.parse(firstArrival)).toBe(60_000 * PATIENTS[0].arrival);
  const alerts = await until(async () => {
    await sql(databaseUrl, 'update "Department" set "upkeepDueAt" = null');
    return (await hospital.query("{ alerts { nodes { kind } } }")).nodes[0];
  }, 500);
  expect(alerts).toEqual({ kind: "SILENT_FEED" });
  await hospital.query(`mutation { deleteDepartment(id: "${id}") }`);
});

test("the sweeper ends an import whose function was killed, and deletes its upload", async () => {
  const [hospital, bucket] = [await cloudHospital(), new Bucket()];
  const unused = await hospital.upload(visits);
  // The message is used up, and the row is left as by a function that claimed it and died.
  meddling.importer = async ([{ body }]) => {
    const died = `update "Import" set "isBegun" = true, "leaseUntil" = now() where id = $1`;
    await sql(databaseUrl, died, [JSON.parse(body).importId]);
    return [];
  };
  expect((await hospital.importLater(visits)).error.message).toContain("interrupted");
  await cloud.invoke("sweeper", {});
  expect(await bucket.list("uploads/")).toEqual([KEYS.upload(unused.id)]);
  await hospital.query(`mutation { discardUpload(id: "${unused.id}") }`);
});

test("only the unreadable message of a batch goes back to its queue", async () => {
  const answer = { version: 1, hospitalId: crypto.randomUUID(), runId: crypto.randomUUID(), results: [] };
  const Records = [
    { messageId: "bad", body: "{" },
    { messageId: "good", body: JSON.stringify(answer) },
  ];
  expect(await cloud.invoke("coordinator", { Records })).toEqual({ batchItemFailures: [{ itemIdentifier: "bad" }] });
});

test("the functions sign a person on, and reach the provider through the relay", async () => {
  const hospital = await cloudHospital();
  const { id } = await hospital.query("{ hospital { id } }");
  const provider = await startIdentityProvider({ north: new URL(`/sign-on/${id}/callback`, cloud.url).href });
  onTestFinished(provider.close);
  await clientOf(cloud, cloud.operatorKey).query(
    `mutation { setWebhookNetworks(hospitalId: "${id}", networks: ["127.0.0.1"]) { id } }`,
  );
  await hospital.query(SET_SIGN_ON, { input: provider.settings("north") });
  const browser = visitor();
  expect(await browser.signOn(cloud, "north", "reader")).toBe("session");
  expect(await browser.ask(cloud, "{ role person { subject } }")).toEqual({
    role: "VIEWER",
    person: { subject: "reader" },
  });
  expect(await browser.ask(cloud, "{ role }", {})).toBe("UNAUTHENTICATED");
});

test("the admin function imports a hospital from the bucket, and the API's exports it again", async () => {
  const bucket = new Bucket();
  await bucket.put(KEYS.hospitalExport("south.zip"), readFileSync(packagePath("test", "releases", "0.1", "south.zip")));
  const { apiKey, rows } = await cloud.invoke("admin", { action: "importHospital", file: "south.zip" });
  expect([rows.Run, await bucket.list("imports/")]).toEqual([1, []]);
  const exported = await clientOf(cloud, apiKey).send("/export.zip");
  await bucket.put(KEYS.hospitalExport("export.zip"), new Uint8Array(await exported.arrayBuffer()));
  await expect(cloud.invoke("admin", { action: "importHospital" })).rejects.toThrow(
    "imports/export.zip is of a hospital that is here already",
  );
});

test("the functions deliver a webhook once, though its outcome comes twice", async () => {
  const [hospital, receiver] = [await cloudHospital(), await startReceiver()];
  const { id } = await hospital.query("{ hospital { id } }");
  await clientOf(cloud, cloud.operatorKey).query(
    `mutation { setWebhookNetworks(hospitalId: "${id}", networks: ["127.0.0.1"]) { id } }`,
  );
  const { secret, webhook } = await hospital.query(
    `mutation { createWebhook(input: { url: "${receiver.url}" }) { secret webhook { id } } }`,
  );
  meddling.webhookRecorder = (records) => [...records, ...records];
  const delivery = await hospital.query(`mutation { testWebhook(id: "${webhook.id}") { id } }`);
  const poll = () => hospital.query(`{ webhookDelivery(id: "${delivery.id}") { status attempts { statusCode } } }`);
  await until(async () => (await poll()).status !== "PENDING", 200);
  expect(await poll()).toEqual({ status: "DELIVERED", attempts: [{ statusCode: 204 }] });
  expect(receiver.requests.map((request) => isSignedBy(secret, request))).toEqual([true]);
});

test("the stand-ins refuse what the deployed queues and Lambda would", async () => {
  const send = (bytes) =>
    cloud.sqs.send(
      new SendMessageCommand({ QueueUrl: `${cloud.queues.imports}-dead`, MessageBody: "x".repeat(bytes) }),
    );
  await send(LIMITS.messageBytes);
  await expect(send(LIMITS.messageBytes + 1)).rejects.toThrow(String(LIMITS.messageBytes));
  await expect(cloud.invoke("evaluator", "x".repeat(LIMITS.payloadBytes))).rejects.toThrow("too large");
});

test("a response beyond a payload is compressed, or else refused in words", async () => {
  const hospital = await cloudHospital();
  const id = await hospital.createModel(`${builtInModel("example").source}${`# ${"x".repeat(97)}\n`.repeat(3300)}`);
  const query = `{ model(id: "${id}") { ${Array.from({ length: 15 }, (_, n) => `s${n}: source`).join(" ")} } }`;
  expect(jsonBytes(await hospital.query(query))).toBeGreaterThan(0.75 * LIMITS.payloadBytes);
  const headers = { "content-type": "application/json", "accept-encoding": "identity" };
  const refused = await hospital.send("/graphql", { method: "POST", headers, body: JSON.stringify({ query }) });
  expect([refused.status, (await refused.json()).errors[0].extensions.code]).toEqual([413, "LIMIT_EXCEEDED"]);
});

test("an invocation uses few connections, and leaves none for the next", async () => {
  vi.stubEnv("DATABASE_URL", databaseUrl);
  const { store, withDatabase } = await import("../lambda/database.ts");
  const pid = async () => (await store.system.$queryRaw`select pg_backend_pid() as pid`)[0].pid;
  const handler = withDatabase(async () => new Set(await Promise.all(Array.from({ length: 12 }, pid))));
  const [first, second] = [await handler(), await handler()];
  expect(first.size).toBeLessThanOrEqual(LIMITS.connectionsAFunction);
  expect([...second].filter((id) => first.has(id))).toEqual([]);
});

test("uploads are deleted after a day and downloads after an hour, without waiting for S3", async () => {
  const [bucket, keys] = [new Bucket(), [KEYS.upload("old"), `${KEYS.downloads("old")}export.zip`]];
  for (const key of keys) await bucket.put(key, "visits");
  const keptAfter = async (hours) => {
    await new BucketFiles(bucket).discardExpired(Date.now() + hours * 3_600_000);
    return Promise.all(keys.map(async (key) => (await bucket.get(key)) !== undefined));
  };
  expect([await keptAfter(0.5), await keptAfter(23), await keptAfter(25)]).toEqual([
    [true, true],
    [true, false],
    [false, false],
  ]);
});

test("the doctor tries both executors, and names a function that is not there", async () => {
  const examine = async (name) => (await diagnose({ home: scratchFolder(), databaseUrl }, name)).slice(2);
  for (const name of ["sqs", "lambda"])
    expect(await examine(name)).toMatchObject([{ status: "ok" }, { status: "ok" }, { status: "ok" }]);
  vi.stubEnv("EDTWIN_EVALUATOR", "absent");
  expect((await examine("lambda"))[2]).toMatchObject({ status: "failed", message: expect.stringContaining("absent") });
});

test("the calendar of holidays is in the API's bundle, and not in the evaluator's", () => {
  const hasHolidays = (name) =>
    readFileSync(packagePath("dist", "functions", name, "index.js"), "utf8").includes("Boxing Day");
  expect(["api", "evaluator"].map(hasHolidays)).toEqual([true, false]);
});
