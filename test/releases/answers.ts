import { sum } from "@edtwin/sim";
import { expect } from "vitest";
import { clientOf } from "../../packages/api/src/testing/test-server.ts";
import { unzipped } from "./restore.ts";

/** The answers were recorded before the interrupted runs began, so a hospital's usage has since grown by their ledger rows. */
function withLaterUsage({ id, usage, ...hospital }, laterRows) {
  const rows = laterRows.filter(({ hospitalId }) => hospitalId === id);
  const simulated = (row) => Number(row.simulatedTrials) + Number(row.simulatedChecks);
  const added = {
    simulatedEvaluations: simulated,
    cacheHits: (row) => Math.max(0, Number(row.answered) - simulated(row)),
    simulatedPatients: (row) => Number(row.simulatedPatients),
    computeSeconds: (row) => Number(row.computeSeconds),
    cost: (row) => Number(row.cost),
  };
  const totals = Object.entries(usage).map(([name, earlier]) => [
    name,
    expect.closeTo(earlier + sum(rows.map(added[name])), 9),
  ]);
  return { ...hospital, id, usage: Object.fromEntries(totals) };
}

/** The server has the release's database. `corrected` leaves out what has been found wrong since. */
export async function expectSameAnswers(release, server, corrected = (data) => data) {
  const [answers, outputs, tables] = ["answers", "outputs", "database"].map((name) =>
    JSON.parse(unzipped(release, `${name}.json`)),
  );
  const later = Object.values(outputs.interrupted);
  const laterRows = tables.LedgerEntry.filter(({ id }) => later.includes(id));
  for (const { apiKey, query, data } of answers) {
    const now = await clientOf(server, apiKey).post(query);
    if (now.data?.ledger)
      now.data.ledger.nodes = now.data.ledger.nodes.filter((entry) => !later.includes(entry.runId ?? entry.id));
    expect(now.errors).toBeUndefined();
    expect(corrected(now.data)).toEqual(
      data.hospital ? { hospital: withLaterUsage(data.hospital, laterRows) } : corrected(data),
    );
  }
}
