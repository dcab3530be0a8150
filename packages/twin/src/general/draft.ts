/** The parameters of `general`, declared where its sections first use them. */

import type { ModelDefinition, Value } from "@edtwin/sim";
import { acuityLabel, NO_ACUITY, round } from "@edtwin/sim";
import { byAcuity } from "../observed/arrivals.ts";
import type { LevelProfile } from "./profile.ts";

export type Duration = NonNullable<ModelDefinition["durations"]>[string];

export class Draft {
  readonly parameters: NonNullable<ModelDefinition["parameters"]> = {};

  constructor(readonly levels: readonly LevelProfile[]) {}

  /** Declares a positive parameter that may lie a factor below or above its typical value, and returns its name. */
  parameter(
    name: string,
    typical: number,
    [below, above]: [number, number],
    unit: string,
    description: string,
  ): string {
    const [min, value, max] = [typical / below, typical, typical * above].map((bound) => round(bound, 3));
    this.parameters[name] = { typical: value, min, max, scale: "log", ...(unit && { unit }), description };
    return name;
  }

  byLevel(value: (level: LevelProfile, suffix: string, whom: string) => Value): Value {
    const { levels } = this;
    const values = levels.map((level) => {
      if (levels.length === 1) return value(level, "", "");
      const suffix = level.acuity === NO_ACUITY ? "Unknown" : String(level.acuity);
      return value(level, suffix, `, acuity ${acuityLabel(level.acuity)}`);
    });
    return byAcuity(
      levels.map(({ acuity }) => acuity),
      values.map((entry) => (typeof entry === "number" ? round(entry, 3) : entry)),
    );
  }
}
