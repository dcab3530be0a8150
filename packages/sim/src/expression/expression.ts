/** A formula with its names resolved and its parameters replaced by their values. */

import type { Source } from "../portable/instructions.ts";
import { Operator, operate } from "../portable/operators.ts";

export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  readonly source: Source;
  readonly index: number;
  /** Present if the variable takes only the values 0, 1, ..., one for each label. */
  readonly labels?: readonly string[];
}

interface Composite {
  /** Those of all its parts, in the order in which they first appear. */
  readonly variables: readonly Variable[];
}

interface Operation extends Composite {
  readonly kind: "operation";
  readonly operator: Operator;
  readonly a: Expression;
  readonly b: Expression;
}

/** An axis beyond the entries wraps around. */
interface Table extends Composite {
  readonly kind: "table";
  readonly axis: Expression;
  readonly entries: readonly Expression[];
}

export type Expression = { readonly kind: "number"; readonly value: number } | Variable | Operation | Table;

/** Unlike `operation`, it works nothing out. */
export function plainOperation(operator: Operator, a: Expression, b: Expression): Expression {
  return { kind: "operation", operator, a, b, variables: withVariablesOf(variablesIn(a), b) };
}

/** Unlike `table`, it works nothing out. */
export function plainTable(axis: Expression, entries: readonly Expression[]): Expression {
  return { kind: "table", axis, entries, variables: entries.reduce(withVariablesOf, variablesIn(axis)) };
}

export function constant(value: number): Expression {
  return { kind: "number", value };
}

export const ZERO: Expression = constant(0);
export const ONE: Expression = constant(1);

export function operation(operator: Operator, a: Expression, b: Expression = ZERO): Expression {
  if (a.kind === "number" && b.kind === "number") return constant(operate(operator, a.value, b.value));
  if (operator === Operator.Add && (a === ZERO || b === ZERO)) return a === ZERO ? b : a;
  return plainOperation(operator, a, b);
}

export function not(a: Expression): Expression {
  return operation(Operator.Equal, a, ZERO);
}

export function table(axis: Expression, entries: readonly Expression[]): Expression {
  if (axis.kind === "number") return entries[axis.value % entries.length];
  const [first] = entries;
  const allSame = first.kind === "number" && entries.every((e) => e.kind === "number" && e.value === first.value);
  return allSame ? first : plainTable(axis, entries);
}

export function ifElse(condition: Expression, then: Expression, otherwise: Expression): Expression {
  return table(not(condition), [then, otherwise]);
}

export function evaluate(expression: Expression, read: (variable: Variable) => number): number {
  switch (expression.kind) {
    case "number":
      return expression.value;
    case "variable":
      return read(expression);
    case "operation":
      return operate(expression.operator, evaluate(expression.a, read), evaluate(expression.b, read));
    case "table":
      return evaluate(expression.entries[evaluate(expression.axis, read) % expression.entries.length], read);
  }
}

const NO_VARIABLES: readonly Variable[] = [];

export function variablesOf(...expressions: readonly Expression[]): readonly Variable[] {
  return expressions.reduce(withVariablesOf, NO_VARIABLES);
}

function variablesIn(expression: Expression): readonly Variable[] {
  if (expression.kind === "number") return NO_VARIABLES;
  return expression.kind === "variable" ? [expression] : expression.variables;
}

function withVariablesOf(found: readonly Variable[], expression: Expression): readonly Variable[] {
  const own = variablesIn(expression);
  if (found.length === 0) return own;
  let all = found;
  for (const variable of own) if (indexByName(found, variable) < 0) all = [...all, variable];
  return all;
}

export function indexByName(variables: readonly Variable[], { name }: Variable): number {
  let index = variables.length - 1;
  while (index >= 0 && variables[index].name !== name) index--;
  return index;
}
