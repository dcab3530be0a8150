/** The synthetic patients as the parts of a feed, and ways to muddle those. */
import { uniformStream } from "@edtwin/sim";
import { clock, exportOf } from "./department.ts";
import { encounterOf, openEncounterOf, time } from "./fhir.ts";

/** The export of these patients that would be made at the moment `at`. */
export function exportAt(patients, at = Number.POSITIVE_INFINITY, { ids = true } = {}) {
  const stamp = (name) => (one) => (one[name] <= at ? `${clock(one[name])}Z` : "");
  const label = (name, knownFrom) => (one) => (one[knownFrom] <= at ? String(one[name] ?? "") : "");
  const stamps = ["arrival", "triage", "roomed", "doctor", "decision", "departure"].map((name) => [name, stamp(name)]);
  const columns = {
    ...(ids && { "visit id": (one) => `V${one.id}` }),
    ...Object.fromEntries(stamps),
    acuity: label("acuity", "triage"),
    mode: label("mode", "arrival"),
    outcome: label("outcome", "decision"),
    area: label("area", "roomed"),
  };
  return exportOf(
    columns,
    patients.filter(({ arrival }) => arrival <= at),
  );
}

/** Exports that each go back twice as far as they lie apart. All but the last have open visits. */
export function overlappingExports(patients, count, options = undefined) {
  const [first, last] = [patients[0].arrival, patients.at(-1).arrival];
  const step = (last - first) / count;
  return Array.from({ length: count + 1 }, (_, index) => {
    const at = first + (index + 1) * step;
    const own = patients.filter(({ arrival }) => arrival >= at - 2 * step);
    return exportAt(own, index === count ? undefined : at, options);
  });
}

/** A patient's Encounter after triage, after the doctor has come, and at its end. */
export function versionsOf(one, { meta = true } = {}) {
  const identifier = [{ type: { coding: [{ code: "VN" }] }, value: `V${one.id}` }];
  const versions = [
    [openEncounterOf(one, one.triage), one.triage],
    [openEncounterOf(one, one.doctor), one.doctor],
    [encounterOf(one), one.hospitalEnd],
  ];
  return versions.map(([resource, at]) => ({
    ...resource,
    identifier,
    ...(meta && { meta: { lastUpdated: time(at) } }),
  }));
}

export const ndjson = (resources) => resources.map((resource) => JSON.stringify(resource)).join("\n");

/** In another order, with one in five twice. */
export function muddled(parts, seed) {
  const uniform = uniformStream(seed, 0);
  const lots = [...parts, ...parts.filter(() => uniform() < 0.2)].map((part) => ({ part, lot: uniform() }));
  return lots.sort((a, b) => a.lot - b.lot).map(({ part }) => part);
}

export function chunks(items, size) {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}
