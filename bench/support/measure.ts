import { spawnSync } from "node:child_process";
import { cpus } from "node:os";

export function cpuSeconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

export function machine(): string {
  return `${cpus().length} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}`;
}

export function whole(value: number): string {
  return Math.round(value).toLocaleString("en-US");
}

/** As Markdown, to go into docs/ as it is. */
export function printTable(headings: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  for (const row of [headings, headings.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}

/** Debian's packages are seen only by the system's Python. */
export function pythonWithSimPy(): string | undefined {
  return ["/usr/bin/python3", "python3"].find((python) => spawnSync(python, ["-c", "import simpy"]).status === 0);
}
