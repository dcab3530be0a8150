import { STEP_TOLERANCE } from "../solvers/pattern.ts";
import { DEFAULT_SOLVER, type SolverName, solverNamed } from "../solvers/registry.ts";
import type { Dimension, Point } from "../space.ts";
import type { RangingSettings } from "../trust/ranging.ts";
import type { Anchor } from "./anchor.ts";

export const SPLITS = ["train", "test", "validation"] as const;
export type Split = (typeof SPLITS)[number];

export function bySplit<Value>(value: (split: Split) => Value): Record<Split, Value> {
  return { train: value("train"), test: value("test"), validation: value("validation") };
}

export const PROTOCOLS = ["default", "paper"] as const;
export type Protocol = (typeof PROTOCOLS)[number];

export interface Costs extends Readonly<Record<Split, number>> {
  /** A short evaluation costs at least this share of a whole one. */
  readonly leastEffort: number;
  /** Undefined for none. */
  readonly limit?: number;
}

/** The settings of a calibration. With the outcomes, they decide all that it does. */
export interface Plan extends RangingSettings {
  readonly space: readonly Dimension[];
  readonly solver: SolverName;
  readonly seed: number;
  /**
   * The most trials that the searches may ask for, cached or not. Counting both is what makes a repeated run stop where
   * the first one did.
   */
  readonly budget: number;
  /** The most requests that are outstanding at once. It is not the number of workers, so it makes no result depend on them. */
  readonly window: number;
  /** Paper 1's k1, k2 and k3. */
  readonly starts: number;
  readonly keptAfterTest: number;
  readonly keptAfterValidation: number;
  readonly firstStart: "typical" | "random";
  /** If present, the first starts. Each stands for a rival structure of the model, and the ensemble keeps all that fit. */
  readonly guesses?: readonly Point[];
  /** If present, the searches stay near it unless the data draw them away. No score that is reported includes the penalty. */
  readonly anchor?: Anchor;
  /** See `SolverSetup`. Only release 0.2 set it. */
  readonly maxStalls?: number;
  /** A random start closer than this to an earlier one is drawn again. */
  readonly startSpacing: number;
  /** A point closer than this to an evaluated one takes its outcome. */
  readonly cacheRadius: number;
  /** The highest fitness that passes. */
  readonly thresholds: Readonly<Record<"test" | "validation", number>>;
  /** Of one evaluation on each split. */
  readonly costs: Costs;
}

export interface PlanOptions extends RangingSettings {
  readonly protocol?: Protocol;
  readonly solver?: SolverName;
  readonly seed?: number;
  readonly budget?: number;
  readonly window?: number;
  /** Not for the paper's protocol, whose starts are random. */
  readonly guesses?: readonly Point[];
  readonly anchor?: Anchor;
  readonly thresholds: Plan["thresholds"];
  readonly costs?: Costs;
}

const PAPER = { starts: 30, keptAfterTest: 10, keptAfterValidation: 5 };
const MAX_DEFAULT_STARTS = 3;
/** With more, a random start costs much and seldom gets as far as the typical values do. */
const FEW_PARAMETERS = 16;
const MIN_WINDOW_A_SEARCH = 8;

export function makePlan(space: readonly Dimension[], options: PlanOptions): Plan {
  const { protocol = "default", seed = 1, thresholds } = options;
  const isPaper = protocol === "paper";
  const guesses = isPaper ? undefined : options.guesses;
  const solver = options.solver ?? (isPaper ? "pattern" : DEFAULT_SOLVER);
  const usual = solverNamed(solver).usualBudget(space.length);
  // Paper 1 runs every search until it converges; twice the usual is a backstop that few reach.
  const budget =
    options.budget ??
    (isPaper
      ? 2 * PAPER.starts
      : (guesses?.length ?? (solver === "auto" && space.length <= FEW_PARAMETERS ? MAX_DEFAULT_STARTS : 1))) * usual;
  const affordable = Math.floor(budget / (isPaper ? 2 * space.length + 1 : guesses ? usual / 4 : usual));
  const starts = Math.max(1, Math.min(affordable, isPaper ? PAPER.starts : (guesses?.length ?? MAX_DEFAULT_STARTS)));
  return {
    space,
    solver,
    seed,
    budget,
    window: options.window ?? Math.max(MIN_WINDOW_A_SEARCH, solver === "auto" ? 2 * space.length + 2 : 0) * starts,
    starts,
    keptAfterTest: isPaper ? PAPER.keptAfterTest : MAX_DEFAULT_STARTS,
    keptAfterValidation: isPaper ? PAPER.keptAfterValidation : MAX_DEFAULT_STARTS,
    firstStart: isPaper ? "random" : "typical",
    ...(guesses && {
      guesses,
      slopeEffort: options.slopeEffort,
      memberTolerance: options.memberTolerance,
      ensembleSize: options.ensembleSize,
      isBrief: options.isBrief,
    }),
    ...(options.anchor && { anchor: options.anchor }),
    startSpacing: 0.15,
    // APPSPACK's tolerance of half the smallest step, taken along one axis.
    cacheRadius: STEP_TOLERANCE / 2 / Math.sqrt(space.length),
    thresholds,
    costs: options.costs ?? { train: 0, test: 0, validation: 0, leastEffort: 1 },
  };
}
