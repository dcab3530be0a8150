import { countCases, forEachCase } from "../expression/cases.ts";
import { type Expression, evaluate, type Variable, variablesOf } from "../expression/expression.ts";
import { simplified } from "../expression/simplify.ts";
import type { Where } from "../model/where.ts";
import { COLUMN_BITS, Column, FormulaOp, NONE, Op, Source } from "../portable/instructions.ts";
import type { ValueRef } from "./program.ts";

const MAX_TABULATED_CASES = 512;
/** Beyond this, formulas are worked out as they run, which keeps every offset within a `ValueRef`. */
const MAX_TABULATED_NUMBERS = 1_000_000;

/** A place in the code, which may be jumped to before it is marked. */
export class Label {
  address = NONE;
}

/** Collects a program's code, its tables of numbers and its formulas. */
export class Assembler {
  readonly numbers: number[] = [];
  readonly formulas: number[] = [];
  readonly salts: number[] = [];
  readonly places: Where[] = [];
  readonly instructions: number[] = [];
  private readonly code: (number | Label)[] = [];
  private readonly purposes = new Map<string, number>();

  get address(): number {
    return this.code.length;
  }

  emit(op: Op, ...operands: (number | Label)[]): void {
    this.instructions.push(this.address);
    this.code.push(op, ...operands);
  }

  /** A condition that always holds costs nothing. */
  jumpUnless(condition: Expression, target: Label): void {
    if (condition.kind !== "number" || condition.value === 0) this.emit(Op.JumpUnless, this.value(condition), target);
  }

  replace(address: number, op: Op): void {
    this.code[address] = op;
  }

  mark(label: Label = new Label()): Label {
    label.address = this.address;
    return label;
  }

  link(): Int32Array {
    // The core reads an operand ahead, so the last instruction needs a word after it.
    return Int32Array.from([...this.code, 0], (word) => (word instanceof Label ? word.address : word));
  }

  place(where: Where): number {
    return this.places.push(where) - 1;
  }

  /** Salted by name and not by position, so that changing one step leaves the draws of the others as they were. */
  draw(purpose: string): number {
    const earlier = this.purposes.get(purpose) ?? 0;
    this.purposes.set(purpose, earlier + 1);
    return this.salts.push(saltOf(`${purpose}#${earlier}`)) - 1;
  }

  value(expression: Expression): ValueRef {
    const lookup = this.lookup(expression);
    if (lookup !== undefined) return lookup;
    const start = this.formulas.length;
    this.formula(simplified(expression, MAX_TABULATED_CASES));
    this.formulas.push(FormulaOp.Return);
    return NONE - 1 - start;
  }

  /** Works out in advance whatever depends on at most one labelled attribute. */
  private lookup(expression: Expression, variables = variablesOf(expression)): ValueRef | undefined {
    const [only] = variables;
    if (variables.length > 1 || (only && (only.source !== Source.Patient || !only.labels))) return undefined;
    return (this.tabulate(expression, variables) << COLUMN_BITS) | (only?.index ?? Column.Zero);
  }

  /** Returns where in `numbers` the values of all cases begin. */
  private tabulate(expression: Expression, variables: readonly Variable[]): number {
    const offset = this.numbers.length;
    forEachCase(variables, (read) => this.numbers.push(evaluate(expression, read)));
    return offset;
  }

  private formula(expression: Expression): void {
    const { formulas } = this;
    const variables = variablesOf(expression);
    const lookup = this.lookup(expression, variables);
    if (lookup !== undefined) {
      formulas.push(FormulaOp.Lookup, lookup);
    } else if (expression.kind === "variable") {
      formulas.push(FormulaOp.Read, expression.source, expression.index);
    } else if (countCases(variables) <= MAX_TABULATED_CASES && this.numbers.length < MAX_TABULATED_NUMBERS) {
      formulas.push(FormulaOp.Grid, this.tabulate(expression, variables), variables.length);
      for (const { source, index, labels = [] } of variables.toReversed()) formulas.push(source, index, labels.length);
    } else if (expression.kind === "operation") {
      this.formula(expression.a);
      const second = this.lookup(expression.b);
      if (second === undefined) {
        this.formula(expression.b);
        formulas.push(FormulaOp.Operate, expression.operator);
      } else formulas.push(FormulaOp.OperateWith, expression.operator, second);
    } else if (expression.kind === "table" && expression.entries.every(({ kind }) => kind === "number")) {
      this.formula(expression.axis);
      formulas.push(FormulaOp.Pick, expression.entries.length, this.numbers.length);
      for (const entry of expression.entries) this.tabulate(entry, []);
    } else if (expression.kind === "table") {
      this.formula(expression.axis);
      const targets = formulas.push(FormulaOp.Switch, expression.entries.length);
      for (const _ of expression.entries) formulas.push(NONE);
      const starts = new Map<Expression, number>();
      const exits: number[] = [];
      for (const [index, entry] of expression.entries.entries()) {
        formulas[targets + index] = starts.get(entry) ?? formulas.length;
        if (starts.has(entry)) continue;
        starts.set(entry, formulas.length);
        this.formula(entry);
        exits.push(formulas.push(FormulaOp.Jump, NONE) - 1);
      }
      for (const exit of exits) formulas[exit] = formulas.length;
    }
  }
}

/** FNV-1a. The core mixes it further with each patient's key. */
export function saltOf(purpose: string): number {
  let salt = 0x811c9dc5;
  for (let index = 0; index < purpose.length; index++) salt = Math.imul(salt ^ purpose.charCodeAt(index), 0x01000193);
  return Math.imul(salt ^ (salt >>> 15), 0x2c1b3c6d);
}
