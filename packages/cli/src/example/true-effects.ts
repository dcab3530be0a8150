import { InputError, type Model, simulateReplication } from "@edtwin/sim";
import { changedModel, parseChange } from "@edtwin/twin";
import type { Truth } from "./truth.ts";

/** Two years, so that the noise is small beside the intervals of the estimates. */
const SETTINGS = { days: 728, seed: 1 };

/** Simulates the model with and without each scenario, on common random numbers. It knows nothing of parts that the model lacks. */
export function trueEffectsIn(model: Model, inItsTerms: (changes: readonly string[]) => string[]): Truth {
  const stays = new Map<string, number>();
  const meanStay = (changes: readonly string[]): number => {
    const key = changes.join(";");
    const changed = changedModel(model, inItsTerms(changes).map(parseChange), model.fileName);
    const stay = stays.get(key) ?? simulateReplication(changed, SETTINGS, 0).all.meanStay;
    stays.set(key, stay);
    return stay;
  };
  return {
    effectOf(changes: readonly string[]): number | undefined {
      try {
        return meanStay(changes) - meanStay([]);
      } catch (error) {
        if (error instanceof InputError) return undefined;
        throw error;
      }
    },
  };
}
