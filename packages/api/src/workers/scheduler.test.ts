import { setImmediate as settled } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { FairScheduler } from "./scheduler.ts";

/** A job's name is its hospital's letter and a number. It runs until it is finished by hand. */
function schedule(slots) {
  const [scheduler, started, ends] = [new FairScheduler(slots), [], new Map()];
  const add = (name, signal) =>
    scheduler.run({ hospitalId: name[0], signal }, () => {
      started.push(name);
      return new Promise((resolve, reject) => ends.set(name, { resolve, reject }));
    });
  return { started, add, ends };
}

test("the last slot is kept for a hospital that has none", async () => {
  const { started, add } = schedule(3);
  for (const name of ["a1", "a2", "a3", "b1", "b2"]) add(name);
  await settled();
  expect(started).toEqual(["a1", "a2", "b1"]);
});

test("a free slot goes to the hospital that has had the least time, also after a failure", async () => {
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  const { started, add, ends } = schedule(2);
  const [failing] = ["a1", "b1", "a2", "c1", "c2"].map((name) => add(name));
  await settled();
  clock.mockReturnValue(100_000);
  ends.get("a1").reject(new Error("failed"));
  await expect(failing).rejects.toThrow("failed");
  for (const name of ["c1", "c2"]) {
    await settled();
    ends.get(name).resolve();
  }
  await settled();
  clock.mockRestore();
  expect(started).toEqual(["a1", "b1", "c1", "c2", "a2"]);
});

test("work whose client has left never starts", async () => {
  const { started, add, ends } = schedule(2);
  const client = new AbortController();
  const [, queued] = [add("a1"), add("a2", client.signal), add("a3")];
  client.abort(new Error("left"));
  await expect(queued).rejects.toThrow("left");
  await expect(add("b1", client.signal)).rejects.toThrow("left");
  ends.get("a1").resolve();
  await settled();
  expect(started).toEqual(["a1", "a3"]);
});
