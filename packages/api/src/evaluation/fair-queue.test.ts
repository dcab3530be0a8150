import { expect, test } from "vitest";
import { FairQueue } from "./fair-queue.ts";

test("hospitals get equal time, however many and however long their jobs, and none saves up credit", () => {
  const seconds = { large: 1, small: 0.1 };
  const queue = new FairQueue();
  const serve = (count) =>
    Array.from({ length: count }, () => {
      const { hospitalId } = queue.take();
      queue.charge(hospitalId, seconds[hospitalId]);
      return hospitalId;
    });
  for (let job = 0; job < 500; job++) queue.add({ hospitalId: "large" });
  serve(100);
  for (let job = 0; job < 100; job++) queue.add({ hospitalId: "small" });
  const order = serve(55);
  expect(order[0]).toBe("small");
  expect(order.filter((name) => name === "large").length).toBeOneOf([4, 5]);
});

test("a job that took longer than expected counts before the next is chosen", () => {
  const queue = new FairQueue();
  for (const hospitalId of ["slow", "slow", "quick", "quick"]) queue.add({ hospitalId });
  queue.charge(queue.take().hospitalId, 100);
  expect([queue.take(), queue.take(), queue.take()].map(({ hospitalId }) => hospitalId)).toEqual([
    "quick",
    "quick",
    "slow",
  ]);
});
