import { expect, test } from "vitest";
import { readShifts } from "./shift-text.ts";

test("a shift may have days and a cost", () => {
  expect(readShifts("8-16, mon-fri 16 - 24,sat+sun 0-8=12.5")).toEqual([
    { from: 8, to: 16 },
    { from: 16, to: 24, days: "mon-fri" },
    { from: 0, to: 8, days: "sat+sun", cost: 12.5 },
  ]);
});

test.each(["mon-fri", "8-25", "8:30-16", "8-16=much"])("%s is refused", (text) => {
  expect(() => readShifts(`0-8, ${text}`)).toThrow(`"${text}" is not understood`);
});
