import { emptyVisitTable } from "@edtwin/sim";
import { expect, test } from "vitest";
import { decodeChunks, encodeChunks } from "./visit-chunks.ts";

test("visits come back bit for bit, across chunks", () => {
  const visits = emptyVisitTable(120_001);
  for (let row = 0; row < visits.length; row++) {
    visits.arrival[row] = 28_000_000 + row / 3;
    visits.doctor[row] = row % 5 ? Math.sqrt(row) : Number.NaN;
    visits.outcome[row] = (row % 6) - 1;
  }
  const chunks = encodeChunks(visits);
  const decoded = decodeChunks(chunks, visits.length);
  expect(chunks).toHaveLength(3);
  for (const name of ["arrival", "doctor", "outcome"])
    expect(Buffer.from(decoded[name].buffer).equals(Buffer.from(visits[name].buffer))).toBe(true);
  expect(() => decodeChunks(chunks.slice(0, 2), visits.length)).toThrow("has 100000 in store");
});

test("only visits with further columns are stored as version 2, and those columns come back", () => {
  const visits = emptyVisitTable(50_002);
  visits.arrival.fill(28_000_000);
  expect(encodeChunks(visits).map(([version]) => version)).toEqual([1, 1]);
  visits.decision[50_001] = 28_000_010;
  visits.area[3] = 0;
  const chunks = encodeChunks(visits);
  const { roomed, decision, area } = decodeChunks(chunks, visits.length);
  expect(chunks.map(([version]) => version)).toEqual([2, 2]);
  expect([roomed[3], decision[3], decision[50_001], area[3], area[4]]).toEqual([
    Number.NaN,
    Number.NaN,
    28_000_010,
    0,
    -1,
  ]);
});
