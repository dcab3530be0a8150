/** Turns a question about a calibrated model into all that its study needs. It stores nothing, and refuses bad input. */
import { preparePlan } from "../plans/prepare.ts";
import type { KeepBundle } from "../procedure.ts";
import { prepareComparison } from "../studies/prepare-comparison.ts";
import { prepareRosterSearch } from "../studies/prepare-roster.ts";
import type { StudyInput } from "../studies/request.ts";
import type { StudySetup } from "../studies/setup.ts";
import { StudyWriter } from "../studies/writer.ts";
import type { AnyBundle } from "./bundles.ts";

const PATIENTS_A_REPLICATION = { COMPARISON: 30_000, ROSTER_SEARCH: 10_000 };
/** So few can hide how the members differ. In `general`, the allowance outweighs that. */
const PATIENTS_IN_GENERAL = { ...PATIENTS_A_REPLICATION, COMPARISON: 8000 };

export function prepareStudy(input: StudyInput, keep: KeepBundle<AnyBundle>): StudySetup {
  const { request } = input;
  if (request.kind === "PLAN") return preparePlan(input, request, keep);
  const patients = input.run.basis.sources ? PATIENTS_IN_GENERAL : PATIENTS_A_REPLICATION;
  const writer = new StudyWriter(input, patients[request.kind], keep);
  return request.kind === "ROSTER_SEARCH" ? prepareRosterSearch(writer, request) : prepareComparison(writer, request);
}
