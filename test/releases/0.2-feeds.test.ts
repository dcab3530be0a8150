/** Departments that release 0.2 was fed in every form. make-feeds.mjs wrote the files in 0.2/feeds/. */
import { expect, test } from "vitest";
import { freshDatabase } from "../../packages/api/src/testing/fixtures.ts";
import { clientOf } from "../../packages/api/src/testing/test-server.ts";
import { workplace } from "../cli.ts";
import { deliver, reverse, visitsByDepartment } from "./deliveries.ts";
import { releaseFile, restoreRelease, serverOn, unzipped } from "./restore.ts";

const FIXTURE = "0.2/feeds";
const outputs = JSON.parse(unzipped(FIXTURE, "outputs.json"));
const { hospital, departments } = outputs;

async function after(...command) {
  const databaseUrl = await freshDatabase();
  return { databaseUrl, ...(await workplace({}, { DATABASE_URL: databaseUrl }).json(...command)) };
}

test.each([
  ["its database", async () => ({ databaseUrl: await restoreRelease(FIXTURE) })],
  ["its backup", () => after("restore", releaseFile(FIXTURE, "installation.backup"))],
  ["its hospital's export", () => after("hospital", "import", releaseFile(FIXTURE, "north.zip"))],
])(
  "from %s, each form knows its visits again, and closes the open ones as 0.2 did, and can be undone",
  async (_, open) => {
    // An import makes a new key, and takes none of the old ones.
    const { databaseUrl, apiKey: newKey } = await open();
    const server = await serverOn(databaseUrl);
    const admin = clientOf(server, newKey ?? hospital.apiKey);
    const feed = async (choose) => {
      for (const department of departments)
        for (const delivery of choose(department))
          await deliver(clientOf(server, newKey ?? department.apiKey), department.id, delivery);
      return visitsByDepartment(admin);
    };
    expect(await feed(() => [])).toEqual(outputs.visits);
    expect(await feed(({ sent }) => sent.slice(-1))).toEqual(outputs.visits);
    expect(await feed(({ later }) => later)).toEqual(outputs.laterVisits);
    for (const { id } of departments) expect(outputs.laterVisits[id].length - outputs.visits[id].length).toBe(10);

    const [isEarlier, isLater] = [({ form }) => form === "EARLIER", ({ form }) => form !== "EARLIER"];
    expect(await reverse(admin, departments, "undo", isLater)).toEqual(outputs.visits);
    const emptied = await reverse(admin, departments, "undo", isEarlier);
    expect(departments.map(({ id }) => emptied[id].length)).toEqual(departments.map(() => 1));
    expect(await reverse(admin, departments, "redo")).toEqual(outputs.laterVisits);
  },
);

test("its sign-on, its operator's key, its issued forecasts and their scores are read", async () => {
  const server = await serverOn(await restoreRelease(FIXTURE));
  const admin = clientOf(server, hospital.apiKey);
  expect(await admin.query("{ signOn { name issuer clientId scopes groupsClaim groups { group role } } }")).toEqual(
    outputs.signOn,
  );
  const { nodes } = await clientOf(server, outputs.operator.apiKey).query("{ hospitals { nodes { name } } }");
  expect(nodes.map(({ name }) => name).sort()).toEqual(["North", "north"]);
  const place = workplace({}, { EDTWIN_API_KEY: hospital.apiKey });
  expect(await place.json("track-record", "Live", "--server", server.url)).toMatchObject(outputs.trackRecord);
  const [{ createdAt }] = JSON.parse(unzipped(FIXTURE, "database.json")).Session;
  const at = new Date(createdAt).toISOString();
  const { status } = await admin.query(
    `{ department(id: "${outputs.live.id}") { status(at: "${at}") { forecast { curves { median } } } } }`,
  );
  expect(status.forecast.curves[0].median).toHaveLength(24);
});
