import { intervalColumn } from "../arrivals/replay.ts";
import { brief, checkCases } from "../expression/cases.ts";
import { constant, type Expression, ONE, operation, ZERO } from "../expression/expression.ts";
import { suggest } from "../input-error.ts";
import type { Distribution, Duration, ModelDefinition, Value } from "../model/schema.ts";
import type { Where } from "../model/where.ts";
import { Family, MAX_SHAPE, MIN_SHAPE, NONE } from "../portable/instructions.ts";
import { Operator } from "../portable/operators.ts";
import type { Timestamp } from "../visits.ts";
import type { Assembler } from "./assembler.ts";
import type { DurationSpec, ReplayedColumn } from "./program.ts";
import type { Scope } from "./scope.ts";

const MAX_MINUTES = 1_000_000;
const NO_CAP = constant(Number.POSITIVE_INFINITY);
const FAMILIES = [
  "fixed",
  "exponential",
  "weibull",
  "gamma",
  "lognormal",
  "uniform",
  "triangular",
  "normal",
  "empirical",
];

/** A family, its arguments in minutes, and its argument without a unit. */
interface Reading {
  family: Family;
  minutes: Expression[];
  shape?: Expression;
  /** For an empirical distribution: its shares, and the largest median of the lists that its scale multiplies. */
  shares?: readonly number[];
  unitMinutes?: number;
}

const divide = (a: Expression, b: Expression): Expression => operation(Operator.Divide, a, b);
const onePlus = (a: Expression): Expression => operation(Operator.Add, ONE, a);
const power = (a: Expression, exponent: number): Expression => operation(Operator.Power, a, constant(exponent));

function requireRising(list: readonly number[], where: Where): void {
  for (let index = 1; index < list.length; index++) {
    if (list[index] < list[index - 1])
      where.at(index).fail(`${list[index]} follows ${list[index - 1]}, but the list must never fall.`);
  }
}

export class DurationCompiler {
  readonly specs: DurationSpec[] = [];
  /** The recorded intervals that durations take. */
  readonly replayed: ReplayedColumn[] = [];
  private readonly named = new Map<string, Omit<DurationSpec, "draw">>();

  constructor(
    private readonly scope: Scope,
    private readonly asm: Assembler,
    durations: ModelDefinition["durations"] = {},
    section: Where,
  ) {
    for (const [name, written] of Object.entries(durations)) this.named.set(name, this.read(written, section.at(name)));
  }

  /** Returns an index into `specs`. Each use of a named duration draws on its own. */
  add(written: Duration, purpose: string, where: Where, step?: string): number {
    const spec = typeof written === "string" ? this.named.get(written) : this.read(written, where);
    if (!spec) {
      const hint = suggest(String(written), this.named.keys());
      where.fail(`there is no duration "${written}". Add it under "durations".${hint.startsWith(" Did") ? hint : ""}`);
    }
    return this.specs.push({ step, ...spec, draw: this.asm.draw(purpose) }) - 1;
  }

  private read(written: number | Distribution, where: Where): Omit<DurationSpec, "draw"> {
    const {
      factor = 1,
      offset,
      max,
      recorded,
      ...distribution
    }: Distribution = typeof written === "number" ? { fixed: written } : written;
    const [kind, ...others] = Object.keys(distribution);
    if (kind === undefined || others.length > 0) where.fail(`give exactly one of ${FAMILIES.join(", ")}.`);
    const { family, minutes, shape, shares, unitMinutes = 1 } = this.reading(distribution, where.at(kind));
    let scaleMinutes = 0;
    checkCases(minutes, where.at(kind), (values) => {
      scaleMinutes = Math.max(scaleMinutes, unitMinutes * Math.max(...values));
      const falls = family !== Family.Normal && values.some((value, index) => value < values[index - 1]);
      return falls ? `${values.map(brief).join(", ")} must rise from min to max.` : undefined;
    });
    const scale = this.scope.ranged(factor, where.at("factor"), 0, MAX_MINUTES);
    const adjustment =
      offset === undefined && max === undefined && !recorded
        ? undefined
        : {
            recordedColumn: recorded ? this.recordedColumn(recorded, where.at("recorded")) : NONE,
            factor: this.asm.value(scale),
            offset: this.asm.value(this.scope.ranged(offset ?? 0, where.at("offset"), -MAX_MINUTES, MAX_MINUTES)),
            max: this.asm.value(max === undefined ? NO_CAP : this.scope.ranged(max, where.at("max"), 0, MAX_MINUTES)),
          };
    const scaled = minutes.map((value) =>
      factor === 1 || adjustment ? value : operation(Operator.Multiply, value, scale),
    );
    const [a, b, c] = [scaled[0], shape ?? scaled[1] ?? ZERO, scaled[2] ?? ZERO].map((value) => this.asm.value(value));
    return { family, a, b, c, scaleMinutes, shares, adjustment, where };
  }

  private recordedColumn([from, to]: readonly Timestamp[], where: Where): number {
    if (from === to || from === "departure" || to === "arrival") {
      where.fail("name two different timestamps, the earlier first, such as [decision, departure].");
    }
    const name = intervalColumn(from, to);
    const known = this.replayed.find((other) => other.name === name);
    const column = known?.column ?? this.scope.newColumn(where);
    if (!known) this.replayed.push({ name, column, labels: [] });
    return column;
  }

  /** The lists go into the program's numbers as they are, and a value picks the place where one begins. */
  private empirical({ shares, minutes, scale = 1 }: NonNullable<Distribution["empirical"]>, where: Where): Reading {
    if (shares[0] !== 0 || shares.at(-1) !== 1) where.at("shares").fail("the shares must begin with 0 and end with 1.");
    requireRising(shares, where.at("shares"));
    const { numbers } = this.asm;
    const middle = shares.findIndex((share) => share >= 0.5);
    let unitMinutes = 0;
    const first = this.scope.lists(minutes, where.at("minutes"), (list, at) => {
      if (list.length !== shares.length)
        at.fail(`give ${shares.length} numbers, one for each share, not ${list.length}.`);
      requireRising(list, at);
      if (list[0] < 0 || list[list.length - 1] > MAX_MINUTES) at.fail(`minutes must lie between 0 and ${MAX_MINUTES}.`);
      unitMinutes = Math.max(unitMinutes, list[middle]);
      return numbers.push(...list) - list.length;
    });
    return {
      family: Family.Empirical,
      minutes: [this.scope.ranged(scale, where.at("scale"), 0, MAX_MINUTES)],
      shape: first,
      unitMinutes,
      shares,
    };
  }

  private reading(written: Distribution, where: Where): Reading {
    const minutes = (value: Value, ...key: string[]): Expression =>
      this.scope.ranged(value, where.at(...key), 0, MAX_MINUTES);
    const { fixed, exponential, weibull, gamma, lognormal, uniform, triangular, normal, empirical } = written;
    if (empirical) return this.empirical(empirical, where);
    if (normal) return { family: Family.Normal, minutes: [minutes(normal.mean, "mean"), minutes(normal.sd, "sd")] };
    if (exponential) return { family: Family.Exponential, minutes: [minutes(exponential.mean, "mean")] };
    if (uniform) return { family: Family.Uniform, minutes: [minutes(uniform.min, "min"), minutes(uniform.max, "max")] };
    if (triangular) {
      const corners = (["min", "mode", "max"] as const).map((key) => minutes(triangular[key], key));
      return { family: Family.Triangular, minutes: corners };
    }
    const shaped = weibull ?? gamma;
    if (shaped) {
      const family = weibull ? Family.Weibull : Family.Gamma;
      const shape = this.scope.ranged(shaped.shape, where.at("shape"), MIN_SHAPE, MAX_SHAPE);
      const { scale, mean } = shaped;
      if (scale !== undefined && mean === undefined) return { family, minutes: [minutes(scale, "scale")], shape };
      if (mean === undefined || scale !== undefined) where.fail('give either "scale" or "mean", with "shape".');
      const meanAtUnitScale = weibull ? operation(Operator.Gamma, onePlus(divide(ONE, shape))) : shape;
      return { family, minutes: [divide(minutes(mean, "mean"), meanAtUnitScale)], shape };
    }
    if (!lognormal) return { family: Family.Fixed, minutes: [minutes(fixed ?? 0)] };
    const { mean, sd, median, sigma } = lognormal;
    const family = Family.Lognormal;
    const isPair = Object.keys(lognormal).length === 2;
    if (isPair && median !== undefined && sigma !== undefined) {
      return {
        family,
        minutes: [minutes(median, "median")],
        shape: this.scope.ranged(sigma, where.at("sigma"), 0, 10),
      };
    }
    if (!isPair || mean === undefined || sd === undefined) where.fail('give "mean" and "sd", or "median" and "sigma".');
    const average = minutes(mean, "mean");
    const variation = divide(minutes(sd, "sd"), operation(Operator.Max, average, constant(1e-9)));
    const spread = onePlus(power(variation, 2));
    return {
      family,
      minutes: [divide(average, power(spread, 0.5))],
      shape: power(operation(Operator.Log, spread), 0.5),
    };
  }
}
