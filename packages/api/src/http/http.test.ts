import { Writable } from "node:stream";
import { getIntrospectionQuery } from "graphql";
import { createClient } from "graphql-sse";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createLog } from "../log.ts";
import { setQuota } from "../store/hospitals.ts";
import { sql, syntheticVisits } from "../testing/fixtures.ts";
import { streamed } from "../testing/populated-hospital.ts";
import { newHospital, startTestServer, until } from "../testing/test-server.ts";

let logged = "";
let server;
let hospital;
beforeAll(async () => {
  const write = (line, _, done) => {
    logged += line;
    done();
  };
  server = await startTestServer({
    allowedOrigins: ["https://board.example"],
    log: createLog("info", new Writable({ write })),
  });
  hospital = await newHospital(server);
});
afterAll(() => server.close());

const times = (count, text) =>
  Array.from({ length: count }, (_, index) => text.replaceAll("#", index).replaceAll("@", index + 1)).join(" ");

describe.each([
  ["a query", (body, rest = "") => hospital.post(`query { runUpdate(id: "x") { ${body} } } ${rest}`)],
  [
    "a subscription",
    async (body, rest = "") =>
      (await streamed(hospital, `subscription { runUpdates(id: "x") { ${body} } } ${rest}`))[0],
  ],
])("%s", (_, send) => {
  test.each([
    ["depth", `${"run { ".repeat(16)} id ${"} ".repeat(16)}`],
    ["depth", `${"run { ".repeat(6000)} id ${"} ".repeat(6000)}`],
    ["aliases", times(16, "a#: cursor")],
    ["fields", times(500, "cursor")],
    [
      "fields",
      "...f0",
      `${times(40, "fragment f# on RunUpdate { ...f@ ...f@ }")} fragment f40 on RunUpdate { cursor }`,
    ],
    ["fields", "...f", "fragment f on RunUpdate { ...f }"],
    ["cost", `run { chosen { ${times(21, "modelSource")} } }`],
    ["tokens", times(21_000, "cursor")],
    ["bytes", " ".repeat(2 ** 20)],
  ])("is refused for its %s", async (what, body, rest) => {
    const [{ message, extensions }] = (await send(body, rest)).errors;
    expect(extensions.code).toBe("LIMIT_EXCEEDED");
    expect(message).toMatch(body.length > 30_000 && what === "depth" ? /depth|fields/ : what);
  });

  test.each([
    ["cursor", "NOT_FOUND"],
    ["colour", "GRAPHQL_VALIDATION_FAILED"],
    ["{", "GRAPHQL_PARSE_FAILED"],
  ])("with %s gets the code %s", async (body, code) => {
    expect((await send(body)).errors[0].extensions.code).toBe(code);
  });
});

test("a page multiplies the cost of its fields, and introspection is within the limits", async () => {
  const page = (first) =>
    hospital.post("query ($first: Int) { runs(first: $first) { nodes { chosen { modelSource } } } }", { first });
  expect(await page(5)).toEqual({ data: { runs: { nodes: [] } } });
  expect((await page(100)).errors[0].extensions.code).toBe("LIMIT_EXCEEDED");
  expect((await hospital.post(getIntrospectionQuery())).errors).toBeUndefined();
});

test("a hospital over its rate is told when to come back, and others go on", async () => {
  const hasty = await newHospital(server);
  await setQuota(server.store, hasty.id, { requestsPerMinute: 2 }, null);
  const answers = [];
  for (let request = 0; request < 3; request++) answers.push(await hasty.send("/export.zip"));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 429]);
  expect(Number(answers[2].headers.get("retry-after"))).toBeGreaterThan(0);
  expect(await hospital.query("{ role }")).toBe("ADMIN");
});

test("only listed origins may call from a browser, and the open routes hold no data", async () => {
  const preflight = async (origin) => {
    const { headers } = await fetch(server.url, {
      method: "OPTIONS",
      headers: { origin, "access-control-request-method": "POST" },
    });
    return headers.get("access-control-allow-origin");
  };
  expect([await preflight("https://board.example"), await preflight("https://other.example")]).toEqual([
    "https://board.example",
    null,
  ]);
  for (const route of ["/healthz", "/readyz"])
    expect(await (await fetch(new URL(route, server.url))).json()).toEqual({ ok: true });
});

test("a run is followed by subscription or by cursor, with each improvement once", async () => {
  const id = await hospital.start({ solver: "PATTERN", budget: 40 });
  const selection = "cursor hasChanged improvements { trials fitness } run { status }";
  const client = createClient({
    url: `${server.url}/stream`,
    headers: { authorization: `Bearer ${hospital.apiKey}` },
    retryAttempts: 0,
  });
  const [pushed, polled] = [[], []];
  const polling = until(async () => {
    const query = `query ($after: String) { runUpdate(id: "${id}", after: $after) { ${selection} } }`;
    polled.push(await hospital.query(query, { after: polled.at(-1)?.cursor }));
    return polled.at(-2)?.run.status === "FINISHED";
  });
  for await (const { data } of client.iterate({ query: `subscription { runUpdates(id: "${id}") { ${selection} } }` }))
    pushed.push(data.runUpdates);
  await polling;
  const [{ improvements }] = (await hospital.run(id)).progress.searches;
  for (const updates of [pushed, polled])
    expect(updates.flatMap((update) => update.improvements)).toEqual(improvements);
  expect([pushed.at(-1).run.status, polled.at(-1).hasChanged]).toEqual(["FINISHED", false]);
});

test("lists come in pages, the newest first, and filters take text as text", async () => {
  const own = await newHospital(server);
  const names = ["50% of May", "500 visits", "June"];
  const ids = [];
  for (const name of [...names, names[0]]) ids.push(await own.importFile(syntheticVisits({ days: 3 }), { name }));
  const query =
    "query ($after: String, $filter: DatasetFilter) { datasets(first: 2, after: $after, filter: $filter) { nodes { id } pageInfo { hasNextPage endCursor } } }";
  const first = await own.query(query);
  expect(first).toEqual({
    nodes: [{ id: ids[2] }, { id: ids[1] }],
    pageInfo: { hasNextPage: true, endCursor: ids[1] },
  });
  expect(await own.query(query, { after: ids[1] })).toMatchObject({
    nodes: [{ id: ids[3] }],
    pageInfo: { hasNextPage: false },
  });
  expect((await own.query(query, { filter: { nameContains: "50% O" } })).nodes).toEqual([{ id: ids[0] }]);
  expect((await own.query(query, { filter: { createdBefore: "2020-01-01T00:00:00Z" } })).nodes).toEqual([]);
  for (const filter of [{ nameContains: "\0" }, { createdFrom: "2026-02-30T00:00:00Z" }]) {
    await expect(own.query(query, { filter })).rejects.toMatchObject({ code: "BAD_USER_INPUT" });
  }
});

test("an internal error is logged and not sent, and the log holds no key and no user's text", async () => {
  await sql(server.databaseUrl, `alter table "Upload" add constraint broken check ("fileName" <> 'Erika Example.csv')`);
  const { errors } = await hospital.post('mutation { createUpload(fileName: "Erika Example.csv") { id } }');
  expect(errors).toMatchObject([
    { message: "Something went wrong in the server.", extensions: { code: "INTERNAL_SERVER_ERROR" } },
  ]);
  const lines = logged
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(lines).toContainEqual(
    expect.objectContaining({ msg: "A request failed.", err: expect.objectContaining({ stack: expect.any(Array) }) }),
  );
  expect(lines).toContainEqual(expect.objectContaining({ route: "/graphql", status: 200, account: hospital.id }));
  for (const secret of [hospital.apiKey, "Erika", "50% of May"]) expect(logged).not.toContain(secret);
});
