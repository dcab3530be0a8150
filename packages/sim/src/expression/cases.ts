import type { Where } from "../model/where.ts";
import { type Expression, evaluate, indexByName, type Variable, variablesOf } from "./expression.ts";

const MAX_CASES = 5000;

type Read = (variable: Variable) => number;

/** How many combinations their labels have. Infinity if one has no labels. */
export function countCases(variables: readonly Variable[]): number {
  return variables.reduce((count, { labels }) => count * (labels?.length ?? Number.POSITIVE_INFINITY), 1);
}

/** Goes through every combination of labels. The first variable changes fastest. */
export function forEachCase(variables: readonly Variable[], visit: (read: Read) => void): void {
  const current = variables.map(() => 0);
  const read: Read = (variable) => current[indexByName(variables, variable)];
  for (let left = countCases(variables); left > 0; left--) {
    visit(read);
    for (let axis = 0; axis < current.length && ++current[axis] === variables[axis].labels?.length; axis++)
      current[axis] = 0;
  }
}

/**
 * Fails at `where` if `fault` has something to say about the expressions' values in any combination of the labels
 * that they depend on. Formulas that read the department's state have no such list, and are checked as they run.
 */
export function checkCases(
  expressions: readonly Expression[],
  where: Where,
  fault: (values: number[]) => string | undefined,
): void {
  const variables = variablesOf(...expressions);
  if (countCases(variables) > MAX_CASES) return;
  forEachCase(variables, (read) => {
    const message = fault(expressions.map((expression) => evaluate(expression, read)));
    if (message === undefined) return;
    const context = variables.map((variable) => `${variable.name} ${variable.labels?.[read(variable)]}`).join(" and ");
    where.fail(context ? `for ${context}, ${message}` : message);
  });
}

export function checkRange(expression: Expression, where: Where, min: number, max: number): Expression {
  if (expression.kind === "number" && expression.value >= min && expression.value <= max) return expression;
  checkCases([expression], where, ([value]) =>
    value >= min && value <= max ? undefined : `this comes to ${brief(value)}, but must lie between ${min} and ${max}.`,
  );
  return expression;
}

export function brief(value: number): number {
  return Number(value.toPrecision(6));
}
