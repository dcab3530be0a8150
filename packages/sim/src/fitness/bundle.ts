import type { Replay } from "../arrivals/replay.ts";
import { daysIn, startOfDay } from "../local-time.ts";
import { type Model, type ModelFile, parseModel } from "../model/model.ts";
import type { ParameterValues } from "../model/parameters.ts";
import { Sample } from "../sample.ts";
import { clamp } from "../statistics.ts";
import { MILESTONES, type Milestone } from "../visits.ts";
import { replaysFor } from "../warm-up/replays.ts";
import { type Block, BlockTallier } from "./blocks.ts";
import type { Objective } from "./objective.ts";
import { addTallies, type Tally } from "./tally.ts";

/** All that evaluating a model on one split of the data takes, as plain data. */
export interface Bundle {
  /** Only the other kinds of bundle name theirs. */
  readonly kind?: undefined;
  readonly model: ModelFile;
  readonly replays: readonly Replay[];
  readonly objective: Objective;
  readonly observed: Tally;
  /** The same visits in blocks of days: the units in which the data are resampled. */
  readonly blocks: readonly Block[];
  /** The optional timestamps that the data have. */
  readonly recorded: readonly Milestone[];
}

const BLOCKS = { least: 12, most: 30 };

/** Whole weeks, since one bad day spills into the next. A short period has shorter blocks, to have enough of them. */
function blockDays(days: number): number {
  return days < 7 * BLOCKS.least ? clamp(Math.floor(days / BLOCKS.least), 1, 7) : 7 * Math.ceil(days / 7 / BLOCKS.most);
}

/** `fixed` has the parameters that the user has stated. */
export function buildBundle(
  file: Model | ModelFile,
  objective: Objective,
  sample: Sample,
  isUsable: (day: number) => boolean,
  fixed: ParameterValues = {},
): Bundle {
  const { table, zone, ranges } = sample;
  const model = "definition" in file ? file : parseModel(file.source, file.fileName);
  const { replays } = replaysFor(model, sample, isUsable, {
    parameters: fixed,
    observedStayMinutes: sample.minutes("stay"),
  });
  const days = [...daysIn(ranges)];
  const length = blockDays(days.length);
  const count = Math.floor(days.length / length);
  const starts = Array.from({ length: count }, (_, block) => startOfDay(zone, days[block * length]));
  const tallier = new BlockTallier(objective, "observed", starts);
  for (const [index, replay] of replays.entries()) {
    tallier.enter(replay);
    new Sample(table, zone, [ranges[index]]).forEach((visit) => {
      tallier.visit(visit);
    });
  }
  const tallies = tallier.tallies();
  return {
    model: { source: model.source, fileName: model.fileName },
    replays,
    objective,
    observed: addTallies(tallies),
    blocks: starts.map((from, block) => ({
      from,
      days: block < count - 1 ? length : days.length - block * length,
      observed: tallies[block],
    })),
    recorded: MILESTONES.filter((milestone) => sample.hasTimestamp(milestone)),
  };
}
