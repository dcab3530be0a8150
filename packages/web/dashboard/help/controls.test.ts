import { builtInModel, checkModel } from "@edtwin/sim";
import { changedModel, outlineOf, parseChange } from "@edtwin/twin";
import { expect, test } from "vitest";
import { controlsFor, presetsFor, scenarioName, settingOf } from "./controls.ts";

const controlsOf = (model) =>
  controlsFor({ ...outlineOf(model, {}), durationNames: Object.keys(model.definition.durations ?? {}) });

test.each(["general", "prince-of-wales", "reference"])("%s takes both ends of every slider", (name) => {
  const model = builtInModel(name);
  for (const control of controlsOf(model)) {
    for (const form of control.forms) {
      for (const value of [form.min, form.max].filter(Boolean)) {
        const change = form.write(value);
        checkModel(changedModel(model, [parseChange(change)], change));
        expect(settingOf(control, ["other", change])).toEqual({ form, value, change });
      }
    }
  }
});

test("a model is offered only the questions that it can answer", () => {
  const names = (name) => presetsFor(controlsOf(builtInModel(name))).map((preset) => preset.name);
  expect(names("general")).toHaveLength(8);
  expect(names("reference").join()).not.toMatch(/fast track|ward|triage/);
});

test("a scenario is named in words", () => {
  expect(scenarioName(controlsOf(builtInModel("general")), ["resources.bed+4", "durations.boarding<=240"])).toBe(
    "4 more beds; a ward bed within 4 hours",
  );
});
