import { existsSync, readdirSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { freshDatabase, sql, syntheticVisits } from "../packages/api/src/testing/fixtures.ts";
import { clientOf, startTestServer, until } from "../packages/api/src/testing/test-server.ts";
import { workplace } from "./cli.ts";

const [header, ...rows] = syntheticVisits({ days: 30 }).split(/^/m);
/** Takes seconds to read, so that its process can be stopped in the middle. */
const LARGE = header + rows.join("").repeat(80);
const filesIn = (home) => (existsSync(join(home, "uploads")) ? readdirSync(join(home, "uploads")) : []);

function start(place, ...args) {
  const command = place.start(...args);
  onTestFinished(() => void command.child.kill("SIGKILL"));
  return command;
}

test("a killed server's imports end and their files go, and none is touched while it lives", async () => {
  const databaseUrl = await freshDatabase();
  const place = workplace({}, { DATABASE_URL: databaseUrl });
  const nextCommand = () => place.json("hospital", "create", "St Example");
  const { apiKey } = await nextCommand();
  const server = start(place, "serve", "--port", "0", "--workers", "1");
  const [url] = await until(() => /http:\/\/127\.0\.0\.1:\d+\/graphql/.exec(server.output.stderr));
  const client = clientOf({ url }, apiKey);
  const [large, small, unused] = [await client.upload(LARGE), await client.upload(header), await client.upload(header)];
  const partial = await client.query('mutation { createUpload(fileName: "partial.csv") { url } }');
  const put = request(partial.url, { method: "PUT", headers: { authorization: `Bearer ${apiKey}` } });
  put.on("error", () => {}).write(header);
  await until(() => filesIn(place.home).length === 4);
  const { id } = await client.query(`mutation { startImport(input: { uploadId: "${large.id}" }) { id } }`);
  client.post(`mutation { importDataset(input: { uploadId: "${small.id}" }) { id } }`).catch(() => {});
  const begun = () => sql(databaseUrl, 'select error from "Import" where "isBegun"');
  await until(async () => (await begun()).length === 2);

  server.child.kill("SIGSTOP");
  await nextCommand();
  expect([await begun(), filesIn(place.home).length]).toEqual([[{ error: null }, { error: null }], 4]);

  server.child.kill("SIGKILL");
  await server.ended;
  // A server with another home can end the imports, and cannot reach the files.
  const heir = await startTestServer({ databaseUrl });
  onTestFinished(() => heir.close());
  const { error } = await clientOf(heir, apiKey).query(`{ import(id: "${id}") { error { message } } }`);
  expect(error.message).toMatch(/interrupted.*Upload the file/);
  await nextCommand();
  expect(filesIn(place.home)).toEqual([unused.id]);
});

test("the next command deletes what a killed command had uploaded, even if its import had not begun", async () => {
  const place = workplace({ "visits.csv": LARGE }, { DATABASE_URL: await freshDatabase() });
  const command = start(place, "calibrate", "visits.csv");
  await until(() => filesIn(place.home).length > 0, 5);
  command.child.kill("SIGKILL");
  await command.ended;
  expect(filesIn(place.home)).toHaveLength(1);
  await place.json("runs");
  expect(filesIn(place.home)).toEqual([]);
});
