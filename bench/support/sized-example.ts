import { builtInModel, patientsADay } from "@edtwin/sim";
import { changedModel, parseChange } from "@edtwin/twin";
import { syntheticVisits } from "../../packages/cli/src/example/department.ts";

/** A year's visits file of the synthetic department `example`, with its staff and beds scaled to so many visits a day. */
export function sizedExample(perDay: number): { parts: string[]; facts: { doctors: string; beds: number } } {
  const example = builtInModel("example");
  const factor = perDay / patientsADay(example, {});
  const [day, night, beds, nurses] = [4, 2, 22, 2].map((count) => Math.max(1, Math.round(count * factor)));
  const changes = [
    `arrivals*${factor.toFixed(4)}`,
    `resources.doctor=${day}@8-24`,
    `resources.doctor=${night}@0-8`,
    `resources.bed=${beds}`,
    `resources.triageNurse=${nurses}`,
  ];
  return {
    parts: [...syntheticVisits(changedModel(example, changes.map(parseChange), "sized"), 365)],
    facts: { doctors: `8-24=${day},0-8=${night}`, beds },
  };
}
