/** What every calibration to visits says unasked: where the time goes, and what would help most. */
import { parseModel } from "@edtwin/sim";
import { parseChange } from "../studies/change-text.ts";
import type { ComparisonFindings } from "../studies/comparison.ts";
import type { Effect } from "../studies/effects.ts";
import type { ComparisonSetup } from "../studies/setup.ts";
import { type TimeShare, timeUseOf } from "./time-use.ts";
import { type LeverTrust, type TrustLevel, trustInChange } from "./trust.ts";

export interface RankedLever {
  readonly name: string;
  readonly changes: readonly string[];
  /** On the mean stay. */
  readonly effect: Effect;
  readonly trust: TrustLevel;
  /** Its assumptions, and what limits the trust in it. */
  readonly notes: readonly string[];
}

export interface Advice {
  readonly meanStay: number;
  readonly timeUse: readonly TimeShare[];
  /** The one that shortens the mean stay most comes first. Those that the data cannot judge are left out. */
  readonly levers: readonly RankedLever[];
}

/** Undefined if the department mostly saturates today. */
export function adviceFrom(
  source: string,
  { variants }: ComparisonSetup,
  { outlooks }: ComparisonFindings,
  trusts: readonly LeverTrust[],
): Advice | undefined {
  const stays = outlooks.map(({ effects }) => effects.find(({ indicator }) => indicator === "meanStay"));
  if (!stays[0]) return undefined;
  const levers = variants.flatMap(({ name, changes, notes }, index): RankedLever[] => {
    const effect = stays[index];
    if (index === 0 || !effect) return [];
    const { level = "good", reason = "" } = trustInChange(trusts, parseChange(changes[0]).path) ?? {};
    return level === "none"
      ? []
      : [{ name, changes, effect, trust: level, notes: level === "good" ? notes : [...new Set([reason, ...notes])] }];
  });
  return {
    meanStay: stays[0].value,
    timeUse: timeUseOf(parseModel(source).definition, outlooks[0]),
    levers: levers.sort((a, b) => a.effect.difference - b.effect.difference),
  };
}
