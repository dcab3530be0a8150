import fc from "fast-check";
import { expect, test } from "vitest";
import { Source } from "../portable/instructions.ts";
import { Operator } from "../portable/operators.ts";
import { visitsOf } from "../testing/timeline.ts";
import { constant, evaluate, operation, table } from "./expression.ts";
import { simplified } from "./simplify.ts";

const variable = (name, source, index, labels) => ({ kind: "variable", name, source, index, labels });
const LEVEL = variable("level", Source.Patient, 0, ["a", "b", "c"]);
const ARRIVAL = variable("arrival", Source.Patient, 1);
const QUEUE = variable("waiting(doctor)", Source.Waiting, 2);

/** A formula as a function of its numbers, so that a table's entries can be alike. */
const { shape } = fc.letrec((tie) => ({
  shape: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(
      (next) => constant(next()),
      () => ARRIVAL,
      () => QUEUE,
    ),
    fc.tuple(fc.constantFrom(Operator.Add, Operator.Multiply, Operator.Divide), tie("shape"), tie("shape")).map(
      ([operator, a, b]) =>
        (next) =>
          operation(operator, a(next), b(next)),
    ),
    tie("shape").map((entry) => (next) => table(LEVEL, [entry(next), entry(next), entry(next)])),
    fc.tuple(tie("shape"), tie("shape")).map(
      ([entry, other]) =>
        (next) =>
          table(LEVEL, [entry(next), operation(Operator.Add, entry(next), constant(next())), other(next)]),
    ),
  ),
}));

test("a simplified formula has the very value of the original", () => {
  const values = fc.tuple(fc.nat(2), fc.double({ min: 1, max: 1e6, noNaN: true }), fc.nat(60));
  fc.assert(
    fc.property(shape, values, (make, byIndex) => {
      let number = 0.3;
      const formula = make(() => (number += 0.7));
      const read = ({ index }) => byIndex[index];
      expect(evaluate(simplified(formula, 512), read)).toBe(evaluate(formula, read));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("like entries become one formula, with no table of formulas left", () => {
  const plus = (a, minutes) => operation(Operator.Add, a, constant(minutes));
  const numbers = (...values) => table(LEVEL, values.map(constant));
  expect(simplified(table(LEVEL, [ARRIVAL, plus(ARRIVAL, 5), plus(plus(ARRIVAL, 7), 9)]), 512)).toEqual(
    operation(Operator.Add, operation(Operator.Add, ARRIVAL, numbers(0, 5, 7)), numbers(0, 0, 9)),
  );
});

test("tables within tables, whose labels share their entries, stay small", () => {
  let nested = operation(Operator.Multiply, QUEUE, ARRIVAL);
  for (let depth = 0; depth < 40; depth++) nested = table(LEVEL, [nested, nested, nested]);
  expect(evaluate(simplified(nested, 512), ({ index }) => [2, 10, 4][index])).toBe(40);
});

test("a duration follows the length of a queue, both where that is tabulated and beyond", () => {
  const patients = 40;
  const visits = visitsOf(`
    arrivals: { times: [${Array(patients).fill(0)}] }
    resources: { doctor: { capacity: 1 } }
    process:
      - { task: exam, needs: doctor, records: doctor, duration: { fixed: 1 + (2 * waiting(doctor) + 1) / 4 } }`);
  const minutes = visits.toSorted((a, b) => a.doctor - b.doctor).map(({ doctor, departure }) => departure - doctor);
  // The first is seen before the others have come.
  const behind = minutes.map((_, index) => (index === 0 ? 0 : patients - 1 - index));
  expect(minutes).toEqual(behind.map((waiting) => 1 + (2 * waiting + 1) / 4));
});
