import { checkRange } from "../expression/cases.ts";
import {
  constant,
  type Expression,
  evaluate,
  ifElse,
  operation,
  table,
  type Variable,
  variablesOf,
  ZERO,
} from "../expression/expression.ts";
import { KEYWORDS, type Names, parseFormula } from "../expression/formula.ts";
import { HOUR_LABELS, keysByLabel } from "../expression/table-keys.ts";
import { suggest } from "../input-error.ts";
import { HOURS_A_WEEK, WEEKDAYS } from "../local-time.ts";
import type { Lists, ModelDefinition, Option, ResourceName, Table, Value } from "../model/schema.ts";
import type { Where } from "../model/where.ts";
import { COLUMN_MASK, Column, Source } from "../portable/instructions.ts";
import { Operator } from "../portable/operators.ts";
import { MILESTONES, type Milestone } from "../visits.ts";

function variable(name: string, source: Source, index = 0, labels?: readonly string[]): Variable {
  return { kind: "variable", name, source, index, labels };
}

const BUILT_IN: readonly (readonly [string, Expression])[] = [
  ["hour", variable("hour", Source.Hour, 0, HOUR_LABELS)],
  ["weekday", variable("weekday", Source.Weekday, 0, WEEKDAYS)],
  ["census", variable("census", Source.Census)],
  ["arrival", variable("arrival", Source.Patient, Column.Arrival)],
  ["sinceArrival", variable("sinceArrival", Source.SinceArrival)],
  ["waited", variable("waited", Source.Waited)],
];

/** What a formula calls the test of whether a timestamp is recorded yet. */
const MILESTONE_TESTS: Record<Milestone, string> = {
  handover: "handedOver",
  triage: "triaged",
  roomed: "roomed",
  doctor: "seen",
  decision: "decided",
};
/** The other tests give way to a parameter or an attribute of their name, since older files may have one. */
const RESERVED: readonly string[] = [...KEYWORDS, MILESTONE_TESTS.triage, MILESTONE_TESTS.doctor];

/** What a patient without an acuity counts as in a formula: the middle of the scale. */
const ACUITY_IF_UNKNOWN = 3;

/** A written value's expression, which holds for as long as the names are as many and these parameters keep their values. */
interface Remembered {
  readonly expression: Expression;
  readonly names: number;
  readonly parameters: readonly (readonly [name: string, value: number])[];
}

/** Outlasts a compilation. A calibration compiles one model hundreds of times, and most of its values name no parameter. */
export type ValueMemory = Map<Value, Remembered>;

/** The names of a model, and the way from a written value to an expression. */
export class Scope implements Names {
  private readonly names = new Map<string, Expression>(BUILT_IN);
  private readonly attributes = new Map<string, Variable>();
  private readonly resources: readonly string[];
  readonly skills: ReadonlyMap<string, Option[]>;
  /** Resources whose members a table tells apart. */
  readonly toldApart = new Set<number>();
  /** The column of each timestamp that the model stamps or tests. */
  readonly milestones = new Map<Milestone, number>([["doctor", Column.Doctor]]);
  columns: number = Column.FirstFree;
  /** What the value in hand has read so far. Undefined once it has changed the scope, which rules out remembering it. */
  private used: [name: string, value: number][] | undefined;

  constructor(
    definition: ModelDefinition,
    private readonly parameters: ReadonlyMap<string, number>,
    root: Where,
    private readonly memory: ValueMemory = new Map(),
  ) {
    for (const [name, value] of parameters) this.declare(name, constant(value), root.at("parameters", name));
    for (const [index, name] of Object.keys(definition.dayFactors ?? {}).entries()) {
      this.declare(name, variable(name, Source.DayFactor, index), root.at("dayFactors", name));
    }
    this.resources = Object.keys(definition.resources ?? {});
    this.skills = new Map(Object.entries(definition.skills ?? {}));
    for (const name of this.skills.keys()) {
      if (this.resources.includes(name)) root.at("skills", name).fail(`"${name}" is also a resource. Rename one.`);
    }
  }

  private declare(name: string, meaning: Expression, where: Where): void {
    if (this.names.has(name) || RESERVED.includes(name)) where.fail(`the name "${name}" is taken. Choose another.`);
    this.names.set(name, meaning);
  }

  newColumn(where: Where): number {
    if (this.columns > COLUMN_MASK) where.fail("the model has too many patient attributes.");
    return this.columns++;
  }

  milestoneColumn(milestone: Milestone, where: Where): number {
    const column = this.milestones.get(milestone) ?? this.newColumn(where);
    this.milestones.set(milestone, column);
    return column;
  }

  private milestoneTest(name: string, where: Where): Expression | undefined {
    const milestone = MILESTONES.find((other) => MILESTONE_TESTS[other] === name);
    if (!milestone) return undefined;
    this.used = undefined;
    const time = variable(`the ${milestone} timestamp`, Source.Patient, this.milestoneColumn(milestone, where));
    // It is NaN until it is stamped, and NaN does not equal itself.
    return operation(Operator.Equal, time, time);
  }

  declareAttribute(name: string, column: number, labels: readonly string[] | undefined, where: Where): void {
    const attribute = variable(name, Source.Patient, column, labels);
    this.declare(name, attribute, where);
    this.attributes.set(name, attribute);
  }

  attribute(name: string, where: Where): Variable {
    return (
      this.attributes.get(name) ??
      where.fail(`patients have no attribute "${name}".${suggest(name, this.attributes.keys())}`)
    );
  }

  labelled(name: string): Variable | undefined {
    const meaning = this.names.get(name);
    return meaning?.kind === "variable" && meaning.labels ? meaning : undefined;
  }

  number(name: string, where: Where): Expression {
    const meaning =
      this.names.get(name) ??
      this.milestoneTest(name, where) ??
      where.fail(
        `"${name}" is not a parameter, or an attribute declared earlier.${suggest(name, [...this.names.keys(), ...Object.values(MILESTONE_TESTS)])}`,
      );
    if (meaning.kind === "number") this.used?.push([name, meaning.value]);
    if (meaning.kind !== "variable" || !meaning.labels || meaning.source === Source.Hour) return meaning;
    const numbers = meaning.labels.map((label) =>
      name === "acuity" && label === "unknown" ? ACUITY_IF_UNKNOWN : Number(label),
    );
    if (numbers.some(Number.isNaN)) {
      where.fail(`"${name}" is not a number. Compare it with a label in quotes: ${name} == '${meaning.labels[0]}'.`);
    }
    return table(meaning, numbers.map(constant));
  }

  resource(name: string, where: Where): number {
    const index = this.resources.indexOf(name);
    if (index >= 0) return index;
    const known = [...this.resources, ...this.skills.keys()].filter((other) => other !== name);
    return where.fail(`there is no resource "${name}".${suggest(name, known) || ' Add it under "resources".'}`);
  }

  value(written: Value, where: Where): Expression {
    if (typeof written === "number") return constant(written);
    const known = this.memory.get(written);
    const names = this.names.size;
    if (known?.names === names && known.parameters.every(([name, value]) => this.parameters.get(name) === value))
      return known.expression;
    this.used = [];
    const expression = this.tabled(written, where, (leaf, at) =>
      typeof leaf === "string" ? parseFormula(leaf, this, at) : constant(Number(leaf)),
    );
    if (this.used) this.memory.set(written, { expression, names, parameters: this.used });
    this.used = undefined;
    return expression;
  }

  ranged(written: Value, where: Where, min: number, max: number): Expression {
    return checkRange(this.value(written, where), where, min, max);
  }

  /** The index of a label of `attribute`, or a table of them. */
  label(attribute: Variable, written: Value, where: Where): Expression {
    const { name, labels = [] } = attribute;
    return this.tabled(written, where, (leaf, at) => {
      const index = labels.indexOf(String(leaf));
      return index >= 0 ? constant(index) : at.fail(`${name} is never "${leaf}".${suggest(String(leaf), labels)}`);
    });
  }

  /** The index of a resource, or a table of them. Each one named is added to `named`. */
  resourceChoice(written: ResourceName, where: Where, named: Set<number>): Expression {
    return this.tabled(written, where, (leaf, at) => {
      const index = this.resource(String(leaf), at);
      named.add(index);
      return constant(index);
    });
  }

  /** The number that `store` gives a list, or a table of them. */
  lists(written: Lists, where: Where, store: (list: readonly number[], where: Where) => number): Expression {
    if (Array.isArray(written)) return constant(store(written, where));
    return this.tableOf(written, where, where.at("values"), (entry, at) => this.lists(entry, at, store));
  }

  /** A value that is the same throughout a run. */
  fixed(written: Value, where: Where, min: number, max: number): number {
    const expression = this.ranged(written, where, min, max);
    return expression.kind === "number" ? expression.value : where.fail("this may use only numbers and parameters.");
  }

  whole(written: Value, where: Where, min: number, max: number): number {
    const value = this.fixed(written, where, min, max);
    return Number.isInteger(value) ? value : where.fail(`this must be a whole number, not ${value}.`);
  }

  /** A value for each hour of the week, from Monday 00:00. */
  weekly(written: Value, where: Where, max: number): Float64Array {
    const expression = this.ranged(written, where, 0, max);
    const other = variablesOf(expression).find(({ source }) => source !== Source.Hour && source !== Source.Weekday);
    if (other) where.fail(`this may depend only on the hour and the weekday, not on ${other.name}.`);
    const values = new Float64Array(HOURS_A_WEEK);
    if (expression.kind === "number") return values.fill(expression.value);
    return values.map((_, hour) =>
      evaluate(expression, ({ source }) => (source === Source.Hour ? hour % 24 : Math.floor(hour / 24))),
    );
  }

  private tabled(
    written: Value,
    where: Where,
    leaf: (written: number | boolean | string, where: Where) => Expression,
  ): Expression {
    if (typeof written !== "object") return leaf(written, where);
    const entry = (value: Value, at: Where): Expression => this.tabled(value, at, leaf);
    return Array.isArray(written)
      ? this.tableOf({ by: "hour", values: written }, where, where, entry)
      : this.tableOf(written, where, where.at("values"), entry);
  }

  /** `at` is where the table's values are written. */
  private tableOf<Entry>(
    { by, values }: Table<Entry>,
    where: Where,
    at: Where,
    entry: (written: Entry, where: Where) => Expression,
  ): Expression {
    const { axis, labels } = this.axis(by, where.at("by"));
    if (!labels && !(Array.isArray(values) && values.length > 0)) {
      at.fail(`a table by the members of ${by} is a list, with a value for each member.`);
    }
    const keys = labels ? keysByLabel(values, by, labels, at) : Object.keys(values).map(Number);
    const entries = new Map(
      [...new Set(keys)].map((key) => [key, entry((values as Record<string, Entry>)[key], at.at(key))]),
    );
    return table(
      axis,
      keys.map((key) => entries.get(key) ?? ZERO),
    );
  }

  private axis(name: string, where: Where): { axis: Expression; labels?: readonly string[] } {
    const labelled = this.labelled(name);
    if (labelled) return { axis: labelled, labels: labelled.labels };
    const member = this.resources.indexOf(name);
    if (member >= 0) {
      this.toldApart.add(member);
      this.used = undefined;
      return { axis: variable(`member(${name})`, Source.Member, member) };
    }
    const skill = this.skills.get(name);
    if (!skill) {
      const axes = [...this.names.keys()].filter((other) => this.labelled(other));
      where.fail(
        `a table cannot be by "${name}".${suggest(name, [...axes, ...this.resources, ...this.skills.keys()])}`,
      );
    }
    const labels = [...new Set(skill.flatMap(namesIn))];
    const axis = labels.reduceRight<Expression>((otherwise, label, index) => {
      const using = variable(`using(${label})`, Source.Using, this.resource(label, where));
      return ifElse(using, constant(index), otherwise);
    }, ZERO);
    return { axis, labels };
  }
}

function namesIn(option: Option): string[] {
  if (typeof option === "string") return [option];
  return "resource" in option ? namesIn(option.resource) : Object.values(option.values).flatMap(namesIn);
}
