import { expect, onTestFinished, test, vi } from "vitest";
import { until } from "../testing/client.ts";
import { CLINIC } from "../testing/fixtures.ts";
import { WorkerPool } from "./pool.ts";
import { SharedThreads } from "./shared-threads.ts";

const CHECK = { source: CLINIC, fileName: "clinic.yaml" };
const busyClinic = {
  ...CHECK,
  source: CLINIC.replace("perHour: 6", "perHour: 600").replace("capacity: 3", "capacity: 300"),
};
const CENTURY = { model: busyClinic, settings: { days: 36_600 }, replication: 0, withVisits: false };

test("a task under way is stopped when its client leaves or the threads close, and others go on", async () => {
  const [threads, client] = [new SharedThreads(2), new AbortController()];
  const sent = vi.spyOn(WorkerPool.prototype, "run");
  onTestFinished(() => sent.mockRestore());
  const long = threads.run({ hospitalId: "a", signal: client.signal }, "simulate", CENTURY);
  const load = vi.fn(async () => CHECK);
  const queued = threads.run({ hospitalId: "a" }, "checkModel", load);
  expect(await threads.run({ hospitalId: "b" }, "checkModel", CHECK)).toMatchObject({ name: "clinic" });
  expect(load).not.toHaveBeenCalled();
  client.abort(new Error("left"));
  await expect(long).rejects.toThrow("left");
  expect(await queued).toMatchObject({ name: "clinic" });

  sent.mockClear();
  const last = Promise.allSettled([0, 1].map(() => threads.run({ hospitalId: "a" }, "simulate", CENTURY)));
  await until(() => sent.mock.calls.length === 1);
  await threads.close(new Error("closed"));
  expect((await last).map(({ reason }) => reason.message)).toEqual(["closed", "closed"]);
});
