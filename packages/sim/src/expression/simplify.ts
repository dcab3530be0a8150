/** Rewrites a formula so that the core works it out in fewer steps. Its value stays the same, to the last bit. */
import { Source } from "../portable/instructions.ts";
import { Operator } from "../portable/operators.ts";
import { countCases } from "./cases.ts";
import {
  constant,
  type Expression,
  plainOperation,
  plainTable,
  table,
  type Variable,
  variablesOf,
  ZERO,
} from "./expression.ts";

/** A formula is tabulated for queues shorter than this. */
const SHORT_QUEUES: readonly string[] = Array.from({ length: 32 }, (_, length) => String(length));
/** Looking a queue's length up takes as long as about so many operations. */
const LOOKUP_OPERATIONS = 3;

/** `mostCases` is the size of the largest table that the caller will work out in advance. */
export function simplified(expression: Expression, mostCases: number): Expression {
  return withShortQueues(withTablesInside(expression), mostCases);
}

/** A table of like formulas becomes one formula of tables: `[2 * x, 3 * x]` is `[2, 3] * x`. That takes no jump. */
function withTablesInside(expression: Expression): Expression {
  if (expression.kind === "operation")
    return plainOperation(expression.operator, withTablesInside(expression.a), withTablesInside(expression.b));
  if (expression.kind !== "table") return expression;
  const entries = mapEntries(expression.entries, withTablesInside);
  const { axis } = expression;
  return (isLabelled(axis) && merged(axis, entries)) || plainTable(withTablesInside(axis), entries);
}

/** Labels that share an entry share its object, and go on doing so. Otherwise tables within tables would multiply. */
function mapEntries(entries: readonly Expression[], change: (entry: Expression) => Expression): Expression[] {
  const changed = new Map([...new Set(entries)].map((entry) => [entry, change(entry)]));
  return entries.map((entry) => changed.get(entry) ?? entry);
}

const isLabelled = (expression: Expression): boolean => expression.kind === "variable" && !!expression.labels;

function isTableOfNumbers(expression: Expression): boolean {
  if (expression.kind !== "table") return expression.kind === "number";
  return isLabelled(expression.axis) && [...new Set(expression.entries)].every(isTableOfNumbers);
}

function additionsIn(expression: Expression): number {
  return expression.kind === "operation" && expression.operator === Operator.Add ? 1 + additionsIn(expression.a) : 0;
}

/** Undefined unless the entries differ only in their numbers, or in how many of those they add. */
function merged(axis: Expression, entries: readonly Expression[]): Expression | undefined {
  const [first] = entries;
  if (entries.every(isTableOfNumbers)) return table(axis, entries);
  if (first.kind === "variable" && entries.every((entry) => entry.kind === "variable" && entry.name === first.name))
    return first;
  const most = Math.max(...entries.map(additionsIn));
  const parts = entries.map(
    (entry): Expression => (additionsIn(entry) < most ? plainOperation(Operator.Add, entry, ZERO) : entry),
  );
  if (!parts.every((part) => part.kind === "operation")) return undefined;
  const { operator } = parts[0];
  if (parts.some((part) => part.operator !== operator)) return undefined;
  const [a, b] = (["a", "b"] as const).map((side) =>
    merged(
      axis,
      parts.map((part) => part[side]),
    ),
  );
  return a && b && plainOperation(operator, a, b);
}

function operationsIn(expression: Expression): number {
  return expression.kind === "operation" ? 1 + operationsIn(expression.a) + operationsIn(expression.b) : 0;
}

/** A formula of labels and of one queue's length gets a copy for short queues, in which that length is a label too. */
function withShortQueues(expression: Expression, mostCases: number): Expression {
  if (operationsIn(expression) <= LOOKUP_OPERATIONS) return expression;
  const variables = variablesOf(expression);
  const queue = variables.find(({ source }) => source === Source.Waiting);
  if (!queue) return expression;
  const short: Variable = { ...queue, name: `short ${queue.name}`, labels: SHORT_QUEUES };
  if (countCases(variables.map((variable) => (variable === queue ? short : variable))) > mostCases) return expression;
  const replaced = (part: Expression): Expression => {
    if (part.kind === "operation") return plainOperation(part.operator, replaced(part.a), replaced(part.b));
    if (part.kind === "table") return plainTable(replaced(part.axis), mapEntries(part.entries, replaced));
    return part.kind === "variable" && part.name === queue.name ? short : part;
  };
  const isShort = plainOperation(Operator.Less, queue, constant(SHORT_QUEUES.length));
  return table(isShort, [expression, replaced(expression)]);
}
