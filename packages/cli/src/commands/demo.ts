import { join } from "node:path";
import { locationFromEnvironment } from "@edtwin/api";
import { builtInModel, FIRST_GENERATED_DAY, GENERAL } from "@edtwin/sim";
import { EXAMPLE_BUDGET, EXAMPLE_FILE, syntheticVisits } from "../example/department.ts";
import { HOSPITAL_DAYS, hospitalFacts, hospitalModel, hospitalRoster, inModelTerms } from "../example/hospital.ts";
import { trueEffectsIn } from "../example/true-effects.ts";
import { checkWritableFolder, writeWhole } from "../files.ts";
import { say } from "../terminal.ts";
import { calibrate } from "./calibrate.ts";

interface DemoOptions {
  readonly recoverParameters?: boolean;
  readonly out?: string;
  readonly workers?: number;
  readonly json?: boolean;
}

/** The service times of the model `reference`, which its calibration is not told. */
const HIDDEN = { register: 6.5, triage: 12, nurseA: 13, doctorA: 20, nurseB: 9, doctorB: 17, imaging: 28, lab: 18 };
const REFERENCE_DAYS = 140;
/** The weeks after the department has opened four more beds, which the walk-through uses. */
const LATER = { days: 84, bays: 1 };

async function rankLevers(file: string, options: DemoOptions & { out: string }): Promise<void> {
  const [roster, facts, laterVisits, laterRoster] = [
    "synthetic-roster.csv",
    "facts.yaml",
    "later-visits.csv",
    "later-roster.csv",
  ].map((name) => join(options.out, name));
  const [model, later] = [hospitalModel(), FIRST_GENERATED_DAY + HOSPITAL_DAYS];
  await writeWhole(file, syntheticVisits(model, HOSPITAL_DAYS));
  await writeWhole(roster, hospitalRoster(HOSPITAL_DAYS));
  await writeWhole(facts, [hospitalFacts()]);
  await writeWhole(laterVisits, syntheticVisits(hospitalModel(LATER), LATER.days, undefined, later));
  await writeWhole(laterRoster, hospitalRoster(LATER.days, later, LATER));
  say(
    `The example is synthetic: ${HOSPITAL_DAYS} days of a department with majors and minors, senior and junior doctors, and nurses.\n` +
      "The calibration gets only its visits, its roster and its beds.",
  );
  await calibrate(
    file,
    { ...options, roster, facts, model: GENERAL, budget: EXAMPLE_BUDGET },
    trueEffectsIn(model, inModelTerms),
  );
}

async function recoverParameters(file: string, options: DemoOptions): Promise<void> {
  await writeWhole(file, syntheticVisits(builtInModel("reference"), REFERENCE_DAYS, HIDDEN));
  say(
    `The example is synthetic: ${REFERENCE_DAYS} days of the model "reference", with service times that are hidden from the search.`,
  );
  await calibrate(file, { ...options, model: "reference", details: true }, { parameters: HIDDEN });
}

export async function demo(options: DemoOptions): Promise<void> {
  const out = options.out ?? join(locationFromEnvironment().home, "example");
  await checkWritableFolder(out);
  await (options.recoverParameters ? recoverParameters : rankLevers)(join(out, EXAMPLE_FILE), { ...options, out });
}
