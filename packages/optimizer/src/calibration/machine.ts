/**
 * Paper 1's procedure (its Figure 1) as a pure state machine: search from several starts on the training data, score
 * each optimum on the test data, search on if none passes, and score the best on the validation data.
 * Then it finds how far each parameter of the best could lie from its value.
 */

import { nextInBatch } from "../batch.ts";
import { integerBelow, seededRandom } from "../random.ts";
import type { Outcome, SolverSetup } from "../solver.ts";
import { solverNamed } from "../solvers/registry.ts";
import { distance, randomPoint, typicalPoint } from "../space.ts";
import { giveUpRanging, type Ranging, startRanging, tellRanging } from "../trust/ranging.ts";
import { withPenalty } from "./anchor.ts";
import { rankedOnTest } from "./candidates.ts";
import type { Plan, Split } from "./plan.ts";
import { canAffordRanges, canAffordTrial, costOf } from "./spending.ts";
import { type CalibrationState, type Request, type Result, type Search, STATE_VERSION } from "./state.ts";

export interface Transition {
  readonly state: CalibrationState;
  /** Only the new ones; `state.outstanding` has all that are awaited. */
  readonly requests: readonly Request[];
}

/** After this many starts in a row that lie near an earlier one, the space counts as covered. */
const MAX_SKIPS = 50;
/** No structure is exactly right, so the data rule a rival one out only if its fitness is over this many times the best. */
const STRUCTURE_TOLERANCE = 1.3;

export function begin(plan: Plan): Transition {
  const state: CalibrationState = {
    version: STATE_VERSION,
    plan,
    stage: "searching",
    random: seededRandom(plan.seed),
    searches: [],
    skippedStarts: 0,
    turn: 0,
    nextId: 0,
    committed: 0,
    isCapped: false,
    queued: [],
    outstanding: [],
  };
  startSearches(state, plan.starts, plan.budget);
  return { state, requests: proceed(state) };
}

/**
 * Takes results in the order in which it asked, up to the first that is missing; offer the others again later. It asks
 * anew after each one, so how the results are batched changes nothing.
 */
export function advance(previous: CalibrationState, results: readonly Result[]): Transition {
  const state = structuredClone(previous);
  const outcomes = new Map(results.map(({ id, outcome }) => [id, outcome]));
  const requests: Request[] = [];
  for (
    let outcome = outcomes.get(state.outstanding[0]?.id);
    outcome;
    outcome = outcomes.get(state.outstanding[0]?.id)
  ) {
    record(state, state.outstanding.shift() as Request, outcome);
    requests.push(...proceed(state));
  }
  return { state, requests };
}

/**
 * For when the evaluator has changed, so that earlier outcomes cannot be compared with new ones. Each search goes on from
 * its best point with what is left of its budget, and every optimum is scored anew. Outstanding ids are used again.
 */
export function restart(previous: CalibrationState): Transition {
  const { baseline: _baseline, ranging: _ranging, outstanding, searches, ...kept } = structuredClone(previous);
  const state: CalibrationState = {
    ...kept,
    stage: "searching",
    isRestarted: true,
    nextId: kept.nextId - outstanding.length,
    searches: [],
    queued: [],
    outstanding: [],
  };
  const solver = solverNamed(state.plan.solver);
  for (const { setup: earlier, solver: memory, told, progress, optimum } of searches) {
    const start = optimum ?? solver.best(memory)?.point ?? earlier.start;
    const setup = { ...earlier, start, startIsGuess: true, budget: optimum ? told : earlier.budget };
    const fresh = solver.start({ ...setup, space: state.plan.space });
    state.searches.push({ setup, solver: fresh, asked: told, told, progress, checks: {} });
  }
  return { state, requests: proceed(state) };
}

export function trialsAsked({ searches }: CalibrationState): number {
  return searches.reduce((sum, { asked }) => sum + asked, 0);
}

function setupOf({ plan }: CalibrationState, { setup }: Search): SolverSetup {
  return {
    ...setup,
    space: plan.space,
    slopeEffort: plan.slopeEffort,
    maxStalls: plan.maxStalls,
    isBrief: plan.isBrief,
  };
}

function startSearches(state: CalibrationState, count: number, budget: number): void {
  const { plan, searches } = state;
  const isGuessed = plan.firstStart === "typical" && searches.length === 0;
  const starts = isGuessed ? (plan.guesses ?? [typicalPoint(plan.space)]).slice(0, count) : [];
  const guesses = starts.length;
  for (let skips = 0; starts.length < count && skips < MAX_SKIPS; ) {
    const start = randomPoint(plan.space, state.random);
    const earlier = [...searches.map(({ setup }) => setup.start), ...starts];
    const isNear = earlier.some((other) => distance(start, other) < plan.startSpacing);
    skips = isNear ? skips + 1 : 0;
    if (isNear) state.skippedStarts++;
    else starts.push(start);
  }
  for (const [index, start] of starts.entries()) {
    const seed = integerBelow(state.random, 2 ** 31);
    const setup = { start, startIsGuess: index < guesses, seed, budget: Math.floor(budget / starts.length) };
    const solver = solverNamed(plan.solver).start({ ...setup, space: plan.space });
    searches.push({ setup, solver, asked: 0, told: 0, progress: [], checks: {} });
  }
}

function record(state: CalibrationState, request: Request, outcome: Outcome): void {
  const search = state.searches[request.search];
  const check = { requestId: request.id, fitness: outcome.fitness };
  if (request.purpose === "baseline") state.baseline = check;
  else if (request.purpose === "ranges") tellRanging(state.ranging as Ranging, state.plan.space, outcome);
  else if (request.purpose === "check") search.checks[request.split] = check;
  else {
    const solver = solverNamed(state.plan.solver);
    solver.tell(search.solver, setupOf(state, search), request, withPenalty(outcome, request.point, state.plan.anchor));
    search.told++;
    const score = solver.best(search.solver)?.score;
    if (score !== undefined && score !== search.progress.at(-1)?.[1]) search.progress.push([search.told, score]);
  }
}

/** Fills the window, and moves on to the next stage whenever nothing is left to wait for. */
function proceed(state: CalibrationState): Request[] {
  const requests: Request[] = [];
  while (state.stage !== "finished" && state.outstanding.length < state.plan.window) {
    const wanted = state.queued.shift() ?? nextTrial(state) ?? state.queued.shift() ?? nextForRanges(state);
    if (wanted) {
      const request = { ...wanted, id: state.nextId++ };
      state.committed += costOf(state.plan.costs, request.split, request);
      state.outstanding.push(request);
      requests.push(request);
    } else if (state.outstanding.length > 0) break;
    else if (state.stage === "searching") endRound(state);
    else state.stage = "finished";
  }
  return requests;
}

/** Asks the searches in turn, and ends those that have nothing more to ask or to hear. */
function nextTrial(state: CalibrationState): Omit<Request, "id"> | undefined {
  const { searches } = state;
  const solver = solverNamed(state.plan.solver);
  for (let tried = 0; tried < searches.length; tried++) {
    const index = state.turn % searches.length;
    state.turn = index + 1;
    const search = searches[index];
    if (search.optimum) continue;
    const trial =
      search.asked < search.setup.budget && !state.isCapped && solver.ask(search.solver, setupOf(state, search));
    state.isCapped ||= Boolean(trial) && !canAffordTrial(state);
    if (trial && !state.isCapped) {
      search.asked++;
      return { ...trial, split: "train", purpose: "trial", search: index };
    }
    if (search.told < search.asked) continue;
    search.optimum = solver.best(search.solver)?.point ?? search.setup.start;
    if (index < (state.plan.guesses?.length ?? 0))
      search.slopes = solver.slopes?.(search.solver, setupOf(state, search));
    delete search.solver;
    queueCheck(state, index, "train");
    queueCheck(state, index, "test");
  }
  return undefined;
}

function nextForRanges({ ranging }: CalibrationState): Omit<Request, "id"> | undefined {
  const trial = ranging && nextInBatch(ranging.batch);
  return trial && { ...trial, split: "train", purpose: "ranges", search: 0 };
}

function queueCheck(state: CalibrationState, search: number, split: Split): void {
  state.queued.push({ point: state.searches[search].optimum ?? [], exact: true, split, purpose: "check", search });
}

/** Only the test data decide whether to search on. The validation data are not looked at until every search is over. */
function endRound(state: CalibrationState): void {
  const { plan, searches } = state;
  const ranked = rankedOnTest(state);
  const remaining = plan.budget - trialsAsked(state);
  const affordable = Math.min(plan.starts, Math.floor(remaining / (trialsAsked(state) / searches.length)));
  if (!ranked[0].passed && affordable > 0 && !state.isCapped && canAffordTrial(state, affordable)) {
    const before = searches.length;
    startSearches(state, affordable, remaining);
    if (searches.length > before) return;
  }
  state.stage = "validating";
  const [best, ...others] = ranked.map(({ search }) => ({
    point: searches[search].optimum ?? [],
    fitness: searches[search].checks.train?.fitness ?? 0,
    isStructure: search < (plan.guesses?.length ?? 0),
  }));
  const rivals = others.map(({ point, fitness, isStructure }) => ({
    point,
    excessFitness: fitness - best.fitness,
    isKept: isStructure && fitness <= STRUCTURE_TOLERANCE * best.fitness,
  }));
  const { slopes } = searches[ranked[0].search];
  for (const search of searches) delete search.slopes;
  state.ranging = startRanging(plan.space, best.point, integerBelow(state.random, 2 ** 31), rivals, {
    ...plan,
    slopes,
  });
  if (!canAffordRanges(state)) {
    state.isCapped = true;
    giveUpRanging(state.ranging);
  }
  const kept = ranked.filter(({ passed }, rank) => rank === 0 || (passed && rank < plan.keptAfterTest));
  for (const { search } of kept) queueCheck(state, search, "validation");
  state.queued.push({
    point: typicalPoint(plan.space),
    exact: true,
    split: "validation",
    purpose: "baseline",
    search: 0,
  });
}
