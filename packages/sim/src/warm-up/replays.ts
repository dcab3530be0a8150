import { COOL_DOWN_DAYS, type Margins, WARM_UP_DAYS } from "../arrivals/period.ts";
import { buildReplay, longestOf, type Replay } from "../arrivals/replay.ts";
import { compile } from "../compile/compile.ts";
import { Engine } from "../engine/engine.ts";
import type { Model } from "../model/model.ts";
import type { ParameterValues } from "../model/parameters.ts";
import type { Sample } from "../sample.ts";
import { replayMargins } from "./margins.ts";

export interface ReplaySettings extends Partial<Margins> {
  readonly parameters?: ParameterValues;
  /** Stays that the margins must suit besides the model's own. */
  readonly observedStayMinutes?: readonly number[];
}

/** A replay for each range of days, with the columns and the margins that the model needs. `isUsable` is as for `buildReplay`. */
export function replaysFor(
  model: Model,
  { table, zone, ranges }: Pick<Sample, "table" | "zone" | "ranges">,
  isUsable: (day: number) => boolean,
  settings: ReplaySettings = {},
): Margins & { replays: Replay[] } {
  const engine = new Engine(compile(model, { parameters: settings.parameters }));
  const columns = engine.program.replayed.map(({ name }) => name);
  const build = (margins?: Margins): Replay[] =>
    ranges.map((range) => buildReplay(table, zone, range, isUsable, columns, margins));
  const usual = build();
  const margins = replayMargins(engine, longestOf(usual), settings, settings.observedStayMinutes);
  const isUsual = margins.warmUpDays === WARM_UP_DAYS && margins.coolDownDays === COOL_DOWN_DAYS;
  return { ...margins, replays: isUsual ? usual : build(margins) };
}
