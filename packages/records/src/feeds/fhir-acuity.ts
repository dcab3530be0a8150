import { ACUITY_CODES, secondsOf, understood } from "./feed-table.ts";
import { neverBegan } from "./fhir-encounter.ts";
import { keyOfReference, labelsAt, textAt, textsAt, valuesAt } from "./fhir-values.ts";

/** The acuity that an Observation gives to the Encounter with `key`, if any. `time` is in seconds, or NaN. */
export function readAcuity(observation: unknown): { key: number; label: string; time: number } | undefined {
  const key = keyOfReference(textAt(observation, "encounter.reference"));
  const part = [observation, ...valuesAt(observation, "component")].find((one) =>
    textsAt(one, "code.coding.code").some((code) => ACUITY_CODES.includes(code)),
  );
  if (key === undefined || !part || neverBegan(observation)) return undefined;
  const labels = [
    ...labelsAt(part, "valueCodeableConcept"),
    ...["valueInteger", "valueQuantity.value", "valueString"].flatMap((path) => textsAt(part, path)),
  ];
  const label = understood("acuity", labels) ?? labels[0];
  return label ? { key, label, time: secondsOf(textAt(observation, "effectiveDateTime")) } : undefined;
}
