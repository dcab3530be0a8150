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

export type Expression =
  | { readonly kind: "number"; readonly value: number }
  | Variable
  | { readonly kind: "operation"; readonly operator: Operator; readonly a: Expression; readonly b: Expression }
  /** An axis beyond the entries wraps around. */
  | { readonly kind: "table"; readonly axis: Expression; readonly entries: readonly Expression[] };

export function constant(value: number): Expression {
  return { kind: "number", value };
}

export const ZERO: Expression = constant(0);
export const ONE: Expression = constant(1);

export function operation(operator: Operator, a: Expression, b: Expression = ZERO): Expression {
  if (a.kind === "number" && b.kind === "number") return constant(operate(operator, a.value, b.value));
  if (operator === Operator.Add && (a === ZERO || b === ZERO)) return a === ZERO ? b : a;
  return { kind: "operation", operator, a, b };
}

export function not(a: Expression): Expression {
  return operation(Operator.Equal, a, ZERO);
}

export function table(axis: Expression, entries: readonly Expression[]): Expression {
  if (axis.kind === "number") return entries[axis.value % entries.length];
  const [first] = entries;
  const allSame = first.kind === "number" && entries.every((e) => e.kind === "number" && e.value === first.value);
  return allSame ? first : { kind: "table", axis, entries };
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

export function variablesOf(...expressions: readonly Expression[]): Variable[] {
  const found: Variable[] = [];
  for (const expression of expressions) addVariables(expression, found);
  return found;
}

function addVariables(expression: Expression, found: Variable[]): void {
  if (expression.kind === "variable") {
    if (!found.some(({ name }) => name === expression.name)) found.push(expression);
  } else if (expression.kind === "operation") {
    addVariables(expression.a, found);
    addVariables(expression.b, found);
  } else if (expression.kind === "table") {
    const { axis, entries } = expression;
    addVariables(axis, found);
    // Labels that share an entry share its object, and tables within tables would multiply the visits to it.
    if (entries.some(({ kind }) => kind !== "number")) for (const entry of new Set(entries)) addVariables(entry, found);
  }
}
