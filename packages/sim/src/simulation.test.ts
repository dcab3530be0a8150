import { expect, test } from "vitest";
import { parseModel, sharedModel } from "./model/model.ts";
import { builtInModel } from "./models/built-in.ts";
import { simulateReplication } from "./simulation.ts";

const { source } = builtInModel("reference");

test("a shared model gives the results of a fresh one, whatever was simulated on it before", () => {
  const shared = sharedModel({ source, fileName: "model" });
  const runs = [{}, { imaging: 30 }, { imaging: 30 }, {}].map((parameters, replication) =>
    [shared, parseModel(source)].map((model) => simulateReplication(model, { parameters, days: 3 }, replication)),
  );
  for (const [kept, fresh] of runs) expect(kept).toEqual(fresh);
});

test("a program may change the definition of a model of its own between two simulations", () => {
  const model = parseModel(source);
  const doctors = () => simulateReplication(model, { days: 3 }, 0).resources.doctorA.meanOnDuty;
  expect(doctors()).toBe(9);
  model.definition.resources.doctorA.capacity = 11;
  expect(doctors()).toBe(11);
});
