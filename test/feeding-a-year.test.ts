import { afterAll, beforeAll, expect, test } from "vitest";
import { findDataset, loadVisits } from "../packages/api/src/store/datasets.ts";
import { loadDepartmentVisits } from "../packages/api/src/store/department-visits.ts";
import { sql } from "../packages/api/src/testing/fixtures.ts";
import { clientOf, newHospital, startTestServer, until } from "../packages/api/src/testing/test-server.ts";
import { patients } from "../packages/records/src/testing/department.ts";
import {
  chunks,
  exportAt,
  muddled,
  ndjson,
  overlappingExports,
  versionsOf,
} from "../packages/records/src/testing/feeds.ts";
import { encounterOf } from "../packages/records/src/testing/fhir.ts";
import { messagesOf } from "../packages/records/src/testing/hl7.ts";
import { workplace } from "./cli.ts";

/** Few, to be quick. VISITS_A_DAY=150 makes it a department of the usual size. */
const VISITS_A_DAY = Number(process.env.VISITS_A_DAY ?? 8);
const YEAR = patients(365 * VISITS_A_DAY, 1440 / VISITS_A_DAY);

let steady;
let hospital;
let doomed;
beforeAll(async () => {
  steady = await startTestServer({ workers: 1 });
  hospital = await newHospital(steady);
});
afterAll(async () => {
  doomed?.child.kill("SIGKILL");
  await steady.close();
});

async function serve() {
  doomed = workplace({}, { DATABASE_URL: steady.databaseUrl }).start("serve", "--port", "0", "--workers", "1");
  const [url] = await until(() => /http:\/\/127\.0\.0\.1:\d+\/graphql/.exec(doomed.output.stderr));
  return clientOf({ url }, hospital.apiKey);
}

const post = (path) => async (client, id, body) => {
  const response = await client.send(`/departments/${id}/${path}`, { method: "POST", body });
  expect([response.status, await response.text()]).toEqual([200, expect.not.stringMatching(/MSA\|A[ER]/)]);
};
const files = (options) => ({
  whole: () => exportAt(YEAR, undefined, options),
  parts: () => muddled(overlappingExports(YEAR, 8, options), 1),
  send: (client, id, text) => client.feedFile(id, text),
});
const FORMS = {
  "overlapping files": files({ ids: true }),
  "overlapping files without ids": files({ ids: false }),
  FHIR: {
    whole: () => ndjson(YEAR.map(encounterOf)),
    parts: () =>
      chunks(
        muddled(
          YEAR.flatMap((one) => versionsOf(one)),
          2,
        ),
        1000,
      ).map(ndjson),
    send: post("fhir"),
  },
  HL7: {
    whole: () => YEAR.flatMap(messagesOf).join("\r"),
    parts: () => chunks(muddled(YEAR.flatMap(messagesOf), 3), 2000).map((messages) => messages.join("\r")),
    send: post("hl7"),
  },
};

/** Kills the server once it has written visits and not yet committed them. A lock on the department's row holds it there. */
async function killWhileFeeding(id, send) {
  await steady.store.system.$transaction(
    async (db) => {
      await db.$executeRaw`select from "Department" where id = ${id}::uuid for no key update`;
      const sent = send().then(
        () => "answered",
        () => "lost",
      );
      const waiting = `select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock' and query like 'UPDATE "public"."Department"%'`;
      await until(async () => (await sql(steady.databaseUrl, waiting)).length > 0);
      doomed.child.kill("SIGKILL");
      expect(await sent).toBe("lost");
    },
    { timeout: 300_000, maxWait: 60_000 },
  );
}

test.each(Object.keys(FORMS))(
  "a year fed as %s, shuffled and with repeats, to two servers of which one is killed, gives the visits of one import",
  async (name) => {
    const { whole, parts, send } = FORMS[name];
    const [id, all, victim] = [await hospital.createDepartment(name), parts(), await serve()];
    const stored = () => steady.store.forHospital(hospital.id, (tenant) => loadDepartmentVisits(tenant, id));
    const middle = all.length >> 1;
    for (const pair of chunks(all.slice(0, middle), 2))
      await Promise.all(pair.map((part, index) => send([victim, hospital][index], id, part)));
    const before = await stored();
    await killWhileFeeding(id, () => send(victim, id, all[middle]));
    expect(await stored()).toEqual(before);
    for (const part of all.slice(middle)) await send(hospital, id, part);

    const datasetId = await hospital.importFile(whole(), { timezone: "UTC" });
    const imported = await steady.store.forHospital(hospital.id, async (tenant) =>
      loadVisits(tenant, await findDataset(tenant, datasetId)),
    );
    expect(imported.length).toBe(YEAR.length);
    expect(await stored()).toEqual(imported);
  },
  1_200_000,
);
