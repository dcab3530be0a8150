/** Parses a formula such as `acuity <= 2 and waiting(bed) > 3`. No text of a model is ever run as code. */

import { suggest } from "../input-error.ts";
import type { Where } from "../model/where.ts";
import { Source } from "../portable/instructions.ts";
import { Operator } from "../portable/operators.ts";
import { constant, type Expression, ifElse, not, operation, type Variable, ZERO } from "./expression.ts";

/** The names that a formula may use. Each method fails at `where` on an unknown one. */
export interface Names {
  number(name: string, where: Where): Expression;
  /** The variable, if `name` is one with labels. */
  labelled(name: string): Variable | undefined;
  resource(name: string, where: Where): number;
}

type Combine = (a: Expression, b: Expression) => Expression;
const plain =
  (operator: Operator): Combine =>
  (a, b) =>
    operation(operator, a, b);

const COMPARISON = 4;
const SIGN = 7;
const INFIX = new Map<string, [precedence: number, combine: Combine]>([
  ["or", [1, plain(Operator.Or)]],
  ["and", [2, plain(Operator.And)]],
  ["==", [COMPARISON, plain(Operator.Equal)]],
  ["!=", [COMPARISON, (a, b) => not(operation(Operator.Equal, a, b))]],
  ["<", [COMPARISON, plain(Operator.Less)]],
  ["<=", [COMPARISON, plain(Operator.AtMost)]],
  [">", [COMPARISON, (a, b) => operation(Operator.Less, b, a)]],
  [">=", [COMPARISON, (a, b) => operation(Operator.AtMost, b, a)]],
  ["+", [5, plain(Operator.Add)]],
  ["-", [5, plain(Operator.Subtract)]],
  ["*", [6, plain(Operator.Multiply)]],
  ["/", [6, plain(Operator.Divide)]],
  ["^", [8, plain(Operator.Power)]],
]);

const FUNCTIONS = new Map<string, [arity: number, build: (...operands: Expression[]) => Expression]>([
  ["min", [2, plain(Operator.Min)]],
  ["max", [2, plain(Operator.Max)]],
  ["floor", [1, plain(Operator.Floor)]],
  ["log", [1, plain(Operator.Log)]],
  ["exp", [1, plain(Operator.Exp)]],
  ["if", [3, ifElse]],
]);

const RESOURCE_FUNCTIONS = new Map<string, Source>([
  ["waiting", Source.Waiting],
  ["longestWait", Source.LongestWait],
  ["busy", Source.Busy],
  ["free", Source.Free],
  ["onDuty", Source.OnDuty],
]);

export const KEYWORDS: readonly string[] = ["and", "or", "not", "true", "false", "rest"];

const TOKEN = /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|[A-Za-z]\w*|'[^']*'|"[^"]*"|[<>=!]=|\S/g;

export function parseFormula(text: string, names: Names, where: Where): Expression {
  const tokens: string[] = text.match(TOKEN) ?? [];
  let position = 0;

  function unexpected(wanted: string): never {
    const found = position < tokens.length ? `"${tokens[position]}"` : "its end";
    const hint = tokens[position] === "=" ? " Write == to compare." : "";
    return where.fail(`in the formula "${text}", expected ${wanted} but found ${found}.${hint}`);
  }

  function accept(token: string): boolean {
    if (tokens[position] !== token) return false;
    position++;
    return true;
  }

  function expect(token: string): void {
    if (!accept(token)) unexpected(`"${token}"`);
  }

  function expression(minimum: number): Expression {
    let left = operand();
    for (let infix = INFIX.get(tokens[position]); infix && infix[0] >= minimum; infix = INFIX.get(tokens[position])) {
      const [precedence, combine] = infix;
      const rightFirst = tokens[position++] === "^";
      left = combine(left, expression(rightFirst ? SIGN : precedence + 1));
      if (precedence === COMPARISON && INFIX.get(tokens[position])?.[0] === COMPARISON) unexpected('"and"');
    }
    return left;
  }

  function operand(): Expression {
    if (accept("not")) return not(expression(COMPARISON));
    if (accept("-")) return operation(Operator.Subtract, ZERO, expression(SIGN));
    if (accept("(")) {
      const inner = expression(0);
      expect(")");
      return inner;
    }
    const token = tokens[position] ?? "";
    if (!/^(\w|\.\d)/.test(token)) unexpected("a number or a name");
    position++;
    if (/^[\d.]/.test(token)) return constant(Number(token));
    if (token === "true" || token === "false") return constant(token === "true" ? 1 : 0);
    if (accept("(")) return call(token);
    return labelTest(token) ?? names.number(token, where);
  }

  function labelTest(name: string): Expression | undefined {
    const variable = names.labelled(name);
    if (!variable?.labels) return undefined;
    const [operator, quoted = ""] = tokens.slice(position);
    if (!["==", "!="].includes(operator) || !/^['"]./.test(quoted)) return undefined;
    position += 2;
    const label = quoted.slice(1, -1);
    const index = variable.labels.indexOf(label);
    if (index < 0) where.fail(`${name} is never "${label}".${suggest(label, variable.labels)}`);
    const test = operation(Operator.Equal, variable, constant(index));
    return operator === "==" ? test : not(test);
  }

  function call(name: string): Expression {
    const source = RESOURCE_FUNCTIONS.get(name);
    if (source !== undefined) {
      const resource = tokens[position++] ?? unexpected("a resource");
      expect(")");
      return { kind: "variable", name: `${name}(${resource})`, source, index: names.resource(resource, where) };
    }
    const [arity, build] =
      FUNCTIONS.get(name) ??
      where.fail(
        `there is no function "${name}".${suggest(name, [...FUNCTIONS.keys(), ...RESOURCE_FUNCTIONS.keys()])}`,
      );
    const operands = [expression(0)];
    while (accept(",")) operands.push(expression(0));
    expect(")");
    if (operands.length !== arity) where.fail(`${name}() takes ${arity} values, not ${operands.length}.`);
    return build(...operands);
  }

  const parsed = expression(0);
  if (position < tokens.length) unexpected("an operator");
  return parsed;
}
