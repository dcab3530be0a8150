/** The optimizer's state machine as a procedure, for any data that a model can be calibrated to. */
import {
  advance,
  begin,
  type CalibrationState,
  candidatesOf,
  leastCost,
  mostCost,
  type Request,
  readState,
  restart,
  SPLITS,
  type Split,
} from "@edtwin/optimizer";
import type { Procedure, Transition, Wanted } from "../procedure.ts";
import { readOutcome } from "../stored/outcomes.ts";
import { type CandidateResult, collectCandidates, type Judge } from "./candidates.ts";
import { progressOf } from "./progress.ts";
import { type CalibrationSetup, seedsOf, valuesAt } from "./setup.ts";

/** What differs between the kinds of calibration. */
export interface CalibrationMethod {
  /** How many one replication of the split simulates. */
  patients(split: Split): number;
  readonly judge: Judge;
}

/** Successive seed sets take days that lie far apart, so that the slopes' average stands for the whole period. */
const GOLDEN_SECTION = 0.618;

/** The bundle's name covers the hospital's dataset, the model with its bounds, the split and the objective. */
function wantedFor(setup: CalibrationSetup, method: CalibrationMethod, request: Request): Wanted {
  const { id, point, split, exact, seedSet, effort = 1, extra, probesUpTo, purpose } = request;
  const { bundle } = setup.splits[split];
  const usual = seedsOf(setup, split, seedSet);
  const seeds = {
    ...usual,
    replications: usual.replications * Math.ceil(effort),
    share: Math.min(1, effort),
    ...(setup.plan.isBrief && effort < 1 && { position: (GOLDEN_SECTION * (seedSet ?? 0)) % 1 }),
    extra: split === "validation" ? ("indicators" as const) : extra,
    probesUpTo,
  };
  return {
    requestId: id,
    scope: JSON.stringify([bundle, seeds, Object.entries(setup.fixed).sort()]),
    point,
    radius: exact ? 0 : setup.plan.cacheRadius,
    bundle,
    request: { ...seeds, parameters: valuesAt(setup, point) },
    isTrial: purpose === "trial",
    patients: method.patients(split) * seeds.replications * seeds.share,
  };
}

export function calibrationProcedure(
  setup: CalibrationSetup,
  method: CalibrationMethod,
): Required<Procedure<CalibrationState, CandidateResult>> {
  const { plan, fees } = setup;
  const wanted = (request: Request): Wanted => wantedFor(setup, method, request);
  const transition = ({ state, requests }: ReturnType<typeof begin>): Transition<CalibrationState> => ({
    state,
    wanted: requests.map(wanted),
  });
  return {
    quote: { fees, least: leastCost(plan), most: mostCost(plan) },
    cap: plan.costs.limit,
    begin: () => transition(begin(plan)),
    read: readState,
    advance(state, answered) {
      if (!answered.some(({ id }) => id === state.outstanding[0].id)) return undefined;
      const results = answered.map(({ id, outcome }) => ({ id, outcome: readOutcome(outcome) }));
      return transition(advance(state, results));
    },
    restart: (state) => transition(restart(state)),
    wantedAt: ({ outstanding }, index) => wanted(outstanding[index]),
    answered: ({ nextId, outstanding }) => nextId - outstanding.length,
    progress: progressOf,
    candidates: {
      requestIds: (state) =>
        candidatesOf(state).flatMap(({ checks }) => SPLITS.map((split) => checks[split].requestId)),
      collect: (state, details) => collectCandidates(setup, state, details, method.judge),
    },
  };
}
