import { expect, test } from "vitest";
import { CLINIC, freshDatabase, syntheticVisits } from "../packages/api/src/testing/fixtures.ts";
import { isSignedBy, startReceiver } from "../packages/api/src/testing/receiver.ts";
import { workplace } from "./cli.ts";

test("a webhook is set up from the command line, and hears of a command's run before that command ends", async () => {
  const files = { "visits.csv": syntheticVisits({ days: 10 }), "clinic.yaml": CLINIC };
  const { run, json } = workplace(files, { DATABASE_URL: await freshDatabase() });
  const receiver = await startReceiver();
  expect(await run("webhook", "create", receiver.url)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("loopback"),
  });
  expect((await json("webhook", "networks", "127.0.0.1")).networks).toEqual(["127.0.0.1/32"]);
  const { id, secret, events } = await json(
    "webhook",
    "create",
    receiver.url,
    "--events",
    "run.finished,forecast.level_passed",
  );
  expect(events).toEqual(["run.finished", "forecast.level_passed"]);

  await json("calibrate", "visits.csv", "--model", "clinic.yaml", "--budget", "2", "--workers", "1");
  expect(receiver.requests.map((request) => [JSON.parse(request.body).type, isSignedBy(secret, request)])).toEqual([
    ["run.finished", true],
  ]);

  receiver.answer = () => [500];
  expect(await run("webhook", "test", id)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Not delivered. Status 500."),
  });
  expect((await run("webhook", "deliveries", id)).stdout).toMatch(
    /webhook.test +failed +1 +Status 500.\n.*run.finished +delivered/,
  );
});
