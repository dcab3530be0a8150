import { expect, onTestFinished, test } from "vitest";
import { PATIENTS } from "../../../records/src/testing/department.ts";
import { messagesOf } from "../../../records/src/testing/hl7.ts";
import { ThreadExecutor } from "../executors/threads.ts";
import { createOperatorKey } from "../store/keys.ts";
import { sql, syntheticVisits } from "../testing/fixtures.ts";
import { clientOf, newHospital, startTestServer, until } from "../testing/test-server.ts";

test("the operator's metrics follow requests, queued work, the ledger and feeds, and hold no names", async () => {
  const held = [];
  let release;
  const executor = (ports) => {
    const threads = new ThreadExecutor(1, ports);
    const submit = threads.submit.bind(threads);
    release = () => Object.assign(threads, { submit }).submit(held);
    return Object.assign(threads, { submit: async (jobs) => void held.push(...jobs) });
  };
  const server = await startTestServer({ executor });
  onTestFinished(() => server.close());
  const [hospital, operator] = [await newHospital(server), clientOf(server, await createOperatorKey(server.store))];
  const text = async () => (await operator.send("/metrics")).text();
  const scrape = async () =>
    Object.fromEntries(
      [...(await text()).matchAll(/^(\w\S*) (\S+)$/gm)].map(([, name, value]) => [name, Number(value)]),
    );

  const input = { datasetId: await hospital.importFile(syntheticVisits({ days: 21 })), budget: 12 };
  const id = await hospital.start(input);
  await until(() => held.length > 0);
  expect(await scrape()).toMatchObject({
    'edtwin_queue_depth{queue="evaluations"}': new Set(held.map((job) => job.id)).size,
    'edtwin_queue_depth{queue="imports"}': 0,
    'edtwin_runs{kind="CALIBRATION",status="RUNNING"}': 1,
  });
  await release();
  const runs = [await hospital.ended(id), await hospital.calibrate(input)];
  const total = (kind) => runs.reduce((sum, run) => sum + run.evaluations[kind] + run.checks[kind], 0);
  expect(Math.min(total("simulated"), total("cached"))).toBeGreaterThan(0);

  const department = await hospital.createDepartment("Northside");
  await hospital.send(`/departments/${department}/hl7`, { method: "POST", body: messagesOf(PATIENTS[0])[0] });
  await sql(server.databaseUrl, `update "Department" set "lastFedAt" = "lastFedAt" - interval '10 hours'`);
  expect((await fetch(new URL("/metrics", server.url))).status).toBe(401);
  await hospital.send("/Northside");
  const metrics = await scrape();
  expect(metrics).toMatchObject({
    'edtwin_queue_depth{queue="evaluations"}': 0,
    [`edtwin_evaluations_total{hospital="${hospital.id}"}`]: total("simulated"),
    [`edtwin_cache_hits_total{hospital="${hospital.id}"}`]: total("cached"),
    'edtwin_http_request_duration_seconds_count{method="POST",route="/departments/:id/hl7",status="200"}': 1,
    'edtwin_http_request_duration_seconds_count{method="GET",route="other",status="404"}': 1,
  });
  const age = metrics[`edtwin_feed_age_seconds{hospital="${hospital.id}",department="${department}"}`];
  expect(Math.floor(age / 3600)).toBe(10);
  expect(await text()).not.toMatch(/Northside|Test hospital/);
  await hospital.query(`mutation { deleteDepartment(id: "${department}") }`);
  expect(await text()).not.toContain(department);
});
