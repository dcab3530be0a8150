import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test } from "vitest";
import { packagePath } from "../packages/api/src/package-root.ts";
import { freshDatabase, syntheticVisits } from "../packages/api/src/testing/fixtures.ts";
import { clientOf, until } from "../packages/api/src/testing/test-server.ts";
import { withPage } from "./browser.ts";
import { workplace } from "./cli.ts";

const running = [];
afterEach(() => Promise.all(running.splice(0).map(({ child, ended }) => child.kill("SIGTERM") && ended)));

async function serve(place) {
  const server = place.start("serve", "--port", "0", "--workers", "1");
  running.push(server);
  const [url] = await until(() => /http:\/\/127\.0\.0\.1:\d+\/graphql/.exec(server.output.stderr));
  return { ...server, url };
}

const INPUT = { solver: "DESCENT", budget: 40 };
const outcomeOf = ({ chosen, progress, evaluations, checks, usage }) => ({
  ...chosen,
  id: undefined,
  progress,
  evaluations,
  checks,
  usage,
});

test("two servers on one database share runs, and killing either loses nothing and bills nothing twice", async () => {
  const place = workplace({}, { DATABASE_URL: await freshDatabase() });
  const servers = await Promise.all([serve(place), serve(place)]);
  const newKey = async () => (await place.json("hospital", "create", "St Example")).apiKey;
  const undisturbed = await clientOf(servers[0], await newKey()).calibrate(INPUT);

  // A run begins on the server that is then killed. After the first, a new server takes its place.
  for (const isLast of [false, true]) {
    const apiKey = await newKey();
    const [doomed, heir] = servers.map((server) => clientOf(server, apiKey));
    const id = await doomed.start(INPUT);
    await until(async () => (await heir.run(id)).progress.trials >= 3);
    servers.shift().child.kill("SIGKILL");
    expect((await heir.run(id)).status).toBe("RUNNING");
    if (!isLast) servers.push(await serve(place));
    expect(outcomeOf(await heir.ended(id))).toEqual(outcomeOf(undisturbed));
  }
});

test.skipIf(process.platform === "win32")(
  "a server outlives a crash of its database, and its run ends as it would have",
  async () => {
    const place = workplace();
    const server = await serve(place);
    const [first, second] = [
      await place.json("hospital", "create", "One"),
      await place.json("hospital", "create", "Two"),
    ];
    const undisturbed = await clientOf(server, first.apiKey).calibrate(INPUT);
    const client = clientOf(server, second.apiKey);
    const id = await client.start(INPUT);
    await until(async () => (await client.run(id)).progress.trials >= 3);
    const postmaster = () =>
      Number.parseInt(readFileSync(join(place.home, "postgres", "data", "postmaster.pid"), "utf8"), 10);
    const crashed = postmaster();
    process.kill(crashed, "SIGQUIT");
    const codes = new Set();
    const poll = () => client.run(id).catch(({ code }) => void codes.add(code));
    await until(async () => (await poll()) === undefined);
    const ended = await until(async () => [await poll()].find((run) => run && run.status !== "RUNNING"), 100);
    expect(outcomeOf(ended)).toEqual(outcomeOf(undisturbed));
    expect([...codes]).toEqual(["UNAVAILABLE"]);
    expect(postmaster()).not.toBe(crashed);
  },
);

test("the example in docs/api.md goes from a key to a plot, and its other queries work", async () => {
  const page = ["api.md", "server.md"].map((name) => readFileSync(packagePath("docs", name), "utf8")).join("\n");
  const blocks = (language) =>
    [...page.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs"))].map(([, code]) => code);
  const place = workplace({ "visits.csv": syntheticVisits({ days: 21 }), "plot.mjs": blocks("js").join("\n") });
  const { apiKey } = await place.json("hospital", "create", "St Example");
  const server = await serve(place);
  const { status, stdout, stderr } = await place.node(["plot.mjs"], { EDTWIN_URL: server.url, EDTWIN_API_KEY: apiKey });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/FINISHED\n.*(fits|too little data)/s);
  expect(readFileSync(place.path("stays.svg"), "utf8").match(/<rect|<polyline/g).length).toBeGreaterThan(8);

  const client = clientOf(server, apiKey);
  const { nodes } = await client.query("{ runs { nodes { id reportUrl dataset { id } } } }");
  expect(await (await client.send(nodes[0].reportUrl)).text()).toContain("Observed against simulated");
  for (const query of blocks("graphql").filter((text) => !/^subscription|setQuota/.test(text))) {
    expect(
      (await client.post(query.replace("RUN", nodes[0].id).replace("DATASET", nodes[0].dataset.id))).errors,
    ).toBeUndefined();
  }
  const operator = clientOf(server, (await place.json("operator", "key")).apiKey);
  const { id } = await client.query("{ hospital { id } }");
  expect(
    (
      await operator.post(
        blocks("graphql")
          .find((text) => text.includes("setQuota"))
          .replace("HOSPITAL", id),
      )
    ).errors,
  ).toBeUndefined();
});

test("GraphiQL runs a query in a browser, with nothing from outside", async (context) => {
  const place = workplace({}, { DATABASE_URL: await freshDatabase() });
  const { apiKey } = await place.json("hospital", "create", "St Example");
  const { url } = await serve(place);
  await withPage(context, async (page, requested) => {
    await page.goto(url);
    const headers = page.locator('[aria-label="Headers"] .CodeMirror').last();
    await headers.evaluate(
      (editor, text) => editor.CodeMirror.setValue(text),
      JSON.stringify({ Authorization: `Bearer ${apiKey}` }),
    );
    await page.locator(".graphiql-execute-button").click();
    await page.locator(".result-window").getByText("St Example").waitFor();
    expect(requested.filter((other) => !other.startsWith(new URL(url).origin) && !other.startsWith("data:"))).toEqual(
      [],
    );
  });
});
