/** What the plausible parameter sets say about each parameter. */
import { correlation } from "../numerics/vectors.ts";
import type { Outcome } from "../solver.ts";
import { type Dimension, type Point, toValue } from "../space.ts";

/** A parameter is determined if its range covers less than this share of its bounds. Knowing nothing gives 0.9. */
const MAX_DETERMINED_WIDTH = 0.4;
/** Wide bounds must not make a wide range look narrow: a positive parameter's range also spans less than this factor. */
const MAX_DETERMINED_FACTOR = 2;
const MIN_TRADE_OFF = 0.6;
/** Among some hundred probes and two dozen members, chance alone seldom explains this much of a parameter's variance. */
const MIN_EXPLAINED = 0.55;
const MIN_PROBED_MEMBERS = 12;

export interface AxisTrust {
  /** The 90% range, in coordinates. */
  readonly low: number;
  readonly high: number;
  readonly isDetermined: boolean;
  /** For one that is not: the probe that would narrow it most, and by about what share. */
  remedy?: { readonly probe: string; readonly narrowing: number };
}

export interface Trust {
  readonly axes: readonly AxisTrust[];
  /** Pairs whose plausible values move together or against each other, the strongest first. */
  readonly tradeOffs: readonly { readonly axes: readonly [number, number]; readonly correlation: number }[];
  /** Plausible points that were simulated, and fit. */
  ensemble: readonly Point[];
  /** For each of them, the optimum around which it was drawn. Absent if that is the centre for all. */
  optima?: readonly Point[];
}

function isDetermined(dimension: Dimension, low: number, high: number): boolean {
  const isWide = dimension.min > 0 && toValue(dimension, high) >= MAX_DETERMINED_FACTOR * toValue(dimension, low);
  return high - low < MAX_DETERMINED_WIDTH && !isWide;
}

export function assess(space: readonly Dimension[], draws: readonly Point[]): Trust {
  const columns = draws[0].map((_, axis) => draws.map((point) => point[axis]));
  const axes = columns.map((column, axis) => {
    const sorted = column.toSorted((a, b) => a - b);
    const [low, high] = [0.05, 0.95].map((share) => sorted[Math.round(share * (sorted.length - 1))]);
    return { low, high, isDetermined: isDetermined(space[axis], low, high) };
  });
  const pairs = columns.flatMap((column, b) =>
    columns.slice(0, b).map((other, a) => ({ axes: [a, b] as const, correlation: correlation(other, column) })),
  );
  const tradeOffs = pairs
    .filter((pair) => Math.abs(pair.correlation) >= MIN_TRADE_OFF)
    .sort((a, b) => Math.abs(b.correlation) - Math.abs(a.correlation));
  return { axes, tradeOffs, ensemble: [] };
}

/** For a centre at which nothing can be measured. */
export function knowNothing(centre: Point): Trust {
  return { axes: centre.map(() => ({ low: 0, high: 1, isDetermined: false })), tradeOffs: [], ensemble: [centre] };
}

/** The members all fit what is observed. A probe that differs between them in step with a parameter would tell them apart. */
export function addRemedies({ axes }: Trust, members: readonly { point: Point; probes: Outcome["probes"] }[]): void {
  const statistics = Object.entries(members[0]?.probes ?? {}).flatMap(([probe, first]) =>
    first.map((_, index) => ({ probe, values: members.map(({ probes }) => probes?.[probe]?.[index] ?? Number.NaN) })),
  );
  const complete = statistics.filter(({ values }) => values.length >= MIN_PROBED_MEMBERS && !values.some(Number.isNaN));
  for (const [index, axis] of axes.entries()) {
    const coordinates = members.map(({ point }) => point[index]);
    const explained = complete.map(({ values }) => correlation(coordinates, values) ** 2);
    const most = Math.min(1, Math.max(0, ...explained));
    if (axis.isDetermined || most < MIN_EXPLAINED) continue;
    axis.remedy = {
      probe: complete[explained.findIndex((share) => share >= most)].probe,
      narrowing: 1 - Math.sqrt(1 - most),
    };
  }
}
