import { spawnSync } from "node:child_process";
import { pythonWithSimPy } from "./measure.ts";

/** Any script will do that simulates `reference` for `--days` and prints `patientsPerCpuSecond` as JSON. */
export const SIMPY_SCRIPT: string = process.env.SIMPY_SCRIPT ?? "bench/support/reference_simpy.py";

/** Patients a CPU second, without Python's start-up. Undefined if SimPy does not run. */
export function simpyRate(days = 90): number | undefined {
  const python = pythonWithSimPy() ?? "python3";
  const { status, stdout } = spawnSync(python, [SIMPY_SCRIPT, "--days", String(days)], { encoding: "utf8" });
  return status === 0 ? JSON.parse(stdout).patientsPerCpuSecond : undefined;
}
