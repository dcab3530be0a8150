import { InputError } from "@edtwin/sim";
import { required } from "../errors.ts";
import type { Dataset } from "../store/datasets.ts";
import { type ArrivalSpan, loadDepartmentVisits } from "../store/department-visits.ts";
import { type Department, findDepartment } from "../store/departments.ts";
import { saveWithinQuota } from "./datasets.ts";
import type { Scope } from "./scope.ts";

/** Stores the department's visits as a dataset, which later feeding leaves as it is. The same visits give the same one. */
export async function takeSnapshot(
  scope: Scope,
  { id, name, timezone }: Department,
  span?: ArrivalSpan,
): Promise<Dataset> {
  const packed = await scope.compute("packSnapshot", async () => {
    const visits = await scope.ask(loadDepartmentVisits, id, span);
    if (visits.length === 0)
      throw new InputError(`${name} has no visits${span ? " in that period" : " yet"}. Feed it first.`);
    return { visits, timezone };
  });
  const { firstDate, lastDate } = packed.description;
  return scope.audited("takeSnapshot", async (tenant) => {
    required(await findDepartment(tenant, id), "department", id);
    return saveWithinQuota(tenant, `${name}, ${firstDate} to ${lastDate}`, packed, id);
  });
}
