/** Takes values from a resource that nobody has validated. Whatever has the wrong type counts as absent. */
import { fingerprint } from "../cells/words.ts";

const MAX_TEXT = 200;
/** No Encounter has more locations or statuses, and some of the work on them is quadratic. */
const MAX_ITEMS = 1000;

/** Every value at a path such as `type.coding.code`, through any lists on the way. */
export function valuesAt(value: unknown, path: string): unknown[] {
  let values = [value];
  for (const key of path.split(".")) {
    values = values.flatMap((one) =>
      one && typeof one === "object" ? ((one as Record<string, unknown>)[key] ?? []) : [],
    );
  }
  return values.length > MAX_ITEMS ? values.slice(0, MAX_ITEMS) : values;
}

export function textsAt(value: unknown, path: string): string[] {
  return valuesAt(value, path).flatMap((one) =>
    (typeof one === "string" && one.trim() !== "") || typeof one === "number"
      ? String(one).trim().slice(0, MAX_TEXT)
      : [],
  );
}

export function textAt(value: unknown, path: string): string | undefined {
  return textsAt(value, path)[0];
}

/** The codes, displays and text of a Coding or a CodeableConcept. */
export function labelsAt(value: unknown, path: string): string[] {
  const concepts = valuesAt(value, path);
  return ["code", "coding.code", "display", "coding.display", "text"].flatMap((part) =>
    concepts.flatMap((concept) => textsAt(concept, part)),
  );
}

/** The same number for `Encounter/7`, a full URL that ends in it, `urn:uuid:7` and the bare id. */
export function keyOfReference(reference: string | undefined): number | undefined {
  const id = reference
    ?.replace(/\/_history\/.*$/, "")
    .split(/[/:]/)
    .at(-1);
  return id ? fingerprint(id) : undefined;
}
