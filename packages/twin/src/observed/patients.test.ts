import { builtInModel, parseModel, simulate, withValues } from "@edtwin/sim";
import { expect, test } from "vitest";
import { sampleOf } from "../../../sim/src/testing/sample.ts";
import { modelOf } from "../../../sim/src/testing/timeline.ts";
import { withObservedPatients } from "./patients.ts";

test.each(["sabadell", "prince-of-wales", "baystate", "integrated-post"])(
  "%s, calibrated, keeps its comments and takes the hospital's patients",
  (name) => {
    const model = builtInModel(name);
    const { name: parameter, typical } = model.parameters.at(-1);
    const hospital = sampleOf(
      modelOf(
        "\narrivals: { perHour: 3 }\npatients: { acuity: { shares: { 2: 0.4, 4: rest } } }\nprocess: { delay: x, duration: 9 }",
      ),
      { days: 28 },
    );
    const calibrated = parseModel(withValues(withObservedPatients(model, hospital), { [parameter]: typical + 0.25 }));
    expect(calibrated.source).toContain('"paper" marks');
    expect(calibrated.parameters.at(-1)).toMatchObject({ typical, value: typical + 0.25 });
    const { all, byAcuity } = simulate(calibrated, { days: 100 });
    expect(all.patientsPerDay / (hospital.size / 28)).toBeCloseTo(1, 1);
    if (name !== "integrated-post") expect(Object.keys(byAcuity)).toEqual(["2", "4"]);
  },
);
