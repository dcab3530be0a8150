import { expect, test } from "vitest";
import { queueLabels } from "./charts.ts";

test("the groups of a queue are named by their lengths", () => {
  expect(queueLabels([0, 1, 4])).toEqual(["0", "1", "2–4", "5+"]);
  expect(queueLabels([3])).toEqual(["0–3", "4+"]);
});
