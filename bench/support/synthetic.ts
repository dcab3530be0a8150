/** Synthetic hospitals and departments with known truths, from a folder or from the generators in bench/. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import type { StatedFacts } from "@edtwin/twin";
import { seedsIn } from "./hospital.ts";
import { pythonWithSimPy } from "./measure.ts";

export interface SyntheticHospital {
  readonly name: string;
  /** By change, and then by indicator. */
  readonly effects: Record<string, Record<string, number>>;
  read(file: string): string;
}

const DEPARTMENTS = "bench/departments";
const GENERATOR = "bench/hospitals";
/** Records take a while to draw, so they are kept among the files that git ignores. */
export const DRAWN = "bench/built/logs";

export const isSeeds = (source: string): boolean => /^[\d.,]+$/.test(source);

export function generate(...options: string[]): void {
  execFileSync(pythonWithSimPy() ?? "python3", [join(GENERATOR, "generate.py"), ...options]);
}

export function readText(path: string): string {
  return (path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path)).toString();
}

/** `source` is seeds, or a folder. */
export function syntheticHospitals(source: string): SyntheticHospital[] {
  const isDrawn = isSeeds(source);
  const truths = JSON.parse(readText(join(isDrawn ? GENERATOR : source, "truth.json")));
  return (isDrawn ? seedsIn(source).map((seed) => `seed-${seed}`) : Object.keys(truths)).map((name) => ({
    name,
    effects: truths[name].effects,
    read(file) {
      const folder = isDrawn ? join(DRAWN, `hospital-${name}`) : join(source, name);
      if (isDrawn && !existsSync(join(folder, "facts.json"))) generate(name.slice("seed-".length), "--records", folder);
      return readText(join(folder, file));
    },
  }));
}

export interface SyntheticDepartment {
  readonly name: string;
  readonly facts: StatedFacts;
  readonly effects: Record<string, { readonly meanStay: number }>;
  /** Its visits. */
  read(): string;
}

/** `source` is seeds, or a folder. */
export function syntheticDepartments(source: string): SyntheticDepartment[] {
  const isDrawn = isSeeds(source);
  const truths = JSON.parse(readText(join(isDrawn ? DEPARTMENTS : source, "truth.json")));
  return (isDrawn ? seedsIn(source).map((seed) => `seed-${seed}`) : Object.keys(truths)).map((name) => ({
    name,
    ...truths[name],
    read() {
      const path = join(isDrawn ? DRAWN : source, `${name}.csv.gz`);
      if (isDrawn && !existsSync(path)) {
        const command = [join(DEPARTMENTS, "generate.py"), "log", name.slice("seed-".length)];
        mkdirSync(DRAWN, { recursive: true });
        writeFileSync(path, gzipSync(execFileSync(pythonWithSimPy() ?? "python3", command, { maxBuffer: 2 ** 28 })));
      }
      return readText(path);
    },
  }));
}

/** For a table without quotes. */
export function withoutColumns(text: string, names: readonly string[]): string {
  const rows = text.split(/\r?\n/).map((line) => line.split(","));
  return rows.map((row) => row.filter((_, column) => !names.includes(rows[0][column])).join(",")).join("\n");
}
