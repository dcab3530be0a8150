/** Synthetic visits, and the department of a server that has no data yet. */
import { addedColumnsFor, TASKS } from "@edtwin/api/workers";
import { visitsHeader } from "@edtwin/records/writing";
import { builtInModel, type Model, type ParameterValues } from "@edtwin/sim";
import { type StatedFacts, SYNTHETIC_MODEL } from "@edtwin/twin";

export const EXAMPLE_MODEL = SYNTHETIC_MODEL;
export const EXAMPLE_DAYS = 182;
export const EXAMPLE_FILE = "synthetic-visits.csv";
/** What its manager knows. These repeat the resources of the model file. */
export const EXAMPLE_FACTS = { doctors: "8-24=4,0-8=2", beds: 22, triageNurses: "8-22=2,22-8=1" } satisfies StatedFacts;
/** As a server sets it up. Its busier days pass the level. */
export const EXAMPLE_DEPARTMENT = { name: "Synthetic example", facts: EXAMPLE_FACTS, levels: { census: 35 } };
/** A third of the default, to be quick. The fit hardly improves after that. */
export const EXAMPLE_BUDGET = 80;

/** The visits file, in parts. */
export function syntheticVisits(model: Model, days: number, parameters?: ParameterValues, firstDay?: number): string[] {
  const [settings, added] = [
    { parameters, days, firstDay, seed: 2024 + (firstDay ?? 0) },
    addedColumnsFor(model, parameters),
  ];
  return [
    visitsHeader(true, added),
    TASKS.simulate({ model, settings, replication: 0, withVisits: true, added }).visits,
  ];
}

export function exampleVisits(): string[] {
  return syntheticVisits(builtInModel(EXAMPLE_MODEL), EXAMPLE_DAYS);
}
