/** Tallies by blocks of days, for measuring the noise in the data. */

import type { Replay } from "../arrivals/replay.ts";
import { quantile, sum } from "../statistics.ts";
import type { Visit } from "../visits.ts";
import { classifyHours } from "./crowding.ts";
import { measureFit } from "./fitness.ts";
import type { Objective } from "./objective.ts";
import { QueueTallier } from "./queue-tally.ts";
import { addTallies, type HourClasses, Tallier, type Tally } from "./tally.ts";

/** The observed visits of so many days, from the instant `from`. */
export interface Block {
  readonly from: number;
  readonly days: number;
  readonly observed: Tally;
}

export class BlockTallier {
  private readonly talliers: readonly Tallier[];
  private readonly queues: QueueTallier;
  /** What the periods that have ended add to the curves by queue and census, for each block. */
  private readonly ofQueues: readonly Tally[];
  private period: [Replay, HourClasses] | undefined;
  private block = 0;

  constructor(
    private readonly objective: Objective,
    origin: "observed" | "simulated",
    private readonly starts: readonly number[],
  ) {
    this.talliers = starts.map(() => new Tallier(objective, origin));
    this.queues = new QueueTallier(objective.curves);
    this.ofQueues = this.talliers.map((tallier) => tallier.tally());
  }

  enter(replay: Replay, classes: HourClasses = classifyHours(replay, this.objective.crowding)): void {
    this.endPeriod();
    for (const tallier of this.talliers) tallier.enter(replay, classes);
    this.queues.enter(replay);
    this.period = [replay, classes];
  }

  visit(visit: Visit): void {
    while (this.block > 0 && visit.arrival < this.starts[this.block]) this.block--;
    while (this.block + 1 < this.starts.length && visit.arrival >= this.starts[this.block + 1]) this.block++;
    this.talliers[this.block].visit(visit);
    this.queues.visit(visit);
  }

  tallies(): Tally[] {
    this.endPeriod();
    return this.talliers.map((tallier, block) => addTallies([tallier.tally(), this.ofQueues[block]]));
  }

  private endPeriod(): void {
    if (this.period) this.queues.addTo(this.ofQueues, this.starts, ...this.period);
    this.period = undefined;
  }
}

export function allBut(tallies: readonly Tally[], first: number, count = 1): Tally {
  return addTallies(tallies.toSpliced(first, count));
}

/**
 * How far the hospital's own periods lie from each other: the median fitness that the rest of the data would get as a
 * prediction of any `days` days of it. Undefined if there is only one block.
 */
export function noiseFloor(
  { objective, blocks }: { objective: Objective; blocks: readonly Block[] },
  days: number,
): number | undefined {
  const tallies = blocks.map(({ observed }) => observed);
  const wanted = Math.round((days * blocks.length) / sum(blocks.map((block) => block.days)));
  const count = Math.min(Math.floor(blocks.length / 2), Math.max(1, wanted));
  const fits = Array.from({ length: count === 0 ? 0 : blocks.length - count + 1 }, (_, first) =>
    measureFit(objective, addTallies(tallies.slice(first, first + count)), allBut(tallies, first, count)),
  );
  return fits.length > 0
    ? quantile(
        fits.map(({ fitness }) => fitness),
        0.5,
      )
    : undefined;
}
