import { parseModel, simulateReplication, UTC } from "@edtwin/sim";
import { expect, test } from "vitest";
import { CLINIC } from "../testing/fixtures.ts";
import { TASKS } from "./tasks.ts";
import { orderedVisitWriter } from "./visit-order.ts";

test("two passes write what sorting a whole replication gives, and write most of it before the end", () => {
  const [model, settings] = [parseModel(CLINIC), { days: 250, seed: 3 }];
  const input = { model, settings, replication: 0, withVisits: true };
  const { visits, disorderMinutes } = TASKS.simulate({ ...input, maxVisits: 100 });
  expect(visits).toBe("");
  const lines = [];
  const writer = orderedVisitWriter(UTC, 1, disorderMinutes, (line) => lines.push(line));
  simulateReplication(model, settings, 0, { visit: writer.visit });
  const beforeEnd = lines.length;
  writer.end();
  expect(beforeEnd / lines.length).toBeGreaterThan(0.7);
  expect(lines.join("") === TASKS.simulate(input).visits).toBe(true);
});
