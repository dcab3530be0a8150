/** The engine against SimPy, and every built-in model against `reference`. Runs alternate, and medians are reported. */
import { builtInModel, DEPARTMENT_MODELS, parseModel, quantile, simulateReplication } from "@edtwin/sim";
import { cpuSeconds, machine, printTable, whole } from "./support/measure.ts";
import { SIMPY_SCRIPT, simpyRate } from "./support/simpy.ts";

const ROUNDS = 5;
const PATIENTS_A_ROUND = 1_000_000;

/** Counts all that `edtwin simulate` does: reading the model's text, compiling it, and every indicator. */
function rates(name: string, round: number): { patients: number; events: number } {
  let [patients, events] = [0, 0];
  const seconds = cpuSeconds(() => {
    const model = parseModel(builtInModel(name).source);
    for (let replication = 0; patients < PATIENTS_A_ROUND; replication++) {
      const result = simulateReplication(model, { days: 365, seed: round }, replication);
      if (result.saturated) throw new Error(`${name} saturated.`);
      patients += result.simulatedPatients;
      events += result.events;
    }
  });
  return { patients: patients / seconds, events: events / seconds };
}

const rounds = Array.from({ length: ROUNDS }, (_, round) => ({
  models: new Map(DEPARTMENT_MODELS.map((name) => [name, rates(name, round)])),
  simpy: simpyRate(),
}));
const median = (name: string, rate: "patients" | "events"): number =>
  quantile(
    rounds.map(({ models }) => models.get(name)?.[rate] ?? Number.NaN),
    0.5,
  );

console.log(`${machine()}. Medians of ${ROUNDS} alternating rounds.\n`);
printTable(
  ["Model", "Patients per CPU second", "Events per CPU second", "Events against `reference`"],
  DEPARTMENT_MODELS.map((name) => [
    `\`${name}\``,
    whole(median(name, "patients")),
    whole(median(name, "events")),
    (median(name, "events") / median("reference", "events")).toFixed(2),
  ]),
);
const baseline = quantile(
  rounds.map((round) => round.simpy ?? Number.NaN),
  0.5,
);
if (Number.isNaN(baseline))
  console.log("SimPy did not run, so there is no ratio. On Debian: apt-get install python3-simpy3");
else {
  console.log(`SimPy (${SIMPY_SCRIPT}): ${whole(baseline)} patients per CPU second.`);
  console.log(`reference runs ${(median("reference", "patients") / baseline).toFixed(1)} times as fast as SimPy.`);
}
