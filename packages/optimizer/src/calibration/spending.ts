/**
 * Keeps a calibration within a limit on its cost. It counts each request at its full price when it is asked, cached or not,
 * so that where a run stops depends on nothing but its plan.
 */

import type { Trial } from "../solver.ts";
import { mostRangingEffort } from "../trust/ranging.ts";
import type { Costs, Plan, Split } from "./plan.ts";
import type { CalibrationState } from "./state.ts";

/** No solver asks for more in one trial. */
const MOST_EFFORT = 3;

export function costOf(costs: Costs, split: Split, { effort = 1 }: Pick<Trial, "effort"> = {}): number {
  return costs[split] * Math.max(effort, costs.leastEffort);
}

function rangingCost({ costs, space }: Plan): number {
  return costs.train * mostRangingEffort(space.length);
}

/** Scoring so many optima, and then the best of them and the typical values on the validation data. */
function closingCost({ costs, keptAfterTest }: Plan, unscored: number, searches: number): number {
  return unscored * (costs.train + costs.test) + (Math.min(searches, keptAfterTest) + 1) * costs.validation;
}

/** The least that gives a result. */
export function leastCost(plan: Plan): number {
  return closingCost(plan, plan.starts, plan.starts) + plan.starts * MOST_EFFORT * plan.costs.train;
}

/** If the first round of searches uses the whole budget. The few trials at several times the effort are counted for each. */
export function mostCost(plan: Plan): number {
  const { costs, budget, starts } = plan;
  const trials = budget + (plan.solver === "auto" ? starts * 4 * (MOST_EFFORT - 1) : 0);
  return trials * costs.train + closingCost(plan, starts, starts) + rangingCost(plan);
}

/** Whether there is room for one more trial, with `more` new searches, and for closing the run after it. */
export function canAffordTrial({ plan, committed, searches, queued }: CalibrationState, more = 0): boolean {
  const { costs } = plan;
  if (costs.limit === undefined) return true;
  const unscored = searches.filter(({ optimum }) => !optimum).length + more;
  const waiting = queued.reduce((sum, request) => sum + costOf(costs, request.split, request), 0);
  // The ranges are given up only if they would take more than half of the limit.
  const ranging = 2 * rangingCost(plan) <= costs.limit - leastCost(plan) ? rangingCost(plan) : 0;
  return (
    committed + waiting + MOST_EFFORT * costs.train + closingCost(plan, unscored, searches.length + more) + ranging <=
    costs.limit
  );
}

export function canAffordRanges({ plan, committed, searches }: CalibrationState): boolean {
  const { limit } = plan.costs;
  return limit === undefined || committed + closingCost(plan, 0, searches.length) + rangingCost(plan) <= limit;
}
