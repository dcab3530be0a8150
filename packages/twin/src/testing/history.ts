import { DAY, FIRST_GENERATED_DAY, parseModel, simulateReplication, VisitTableBuilder } from "@edtwin/sim";

/** A small synthetic department, short of doctors, that is quick to calibrate. */
export const WATCHED_SOURCE = `version: 1
name: watched
parameters:
  consultation: { typical: 20, min: 10, max: 30 }
  volume: 1
  urgent: 0.2
  boarding: 200
dayFactors:
  fullness: { sd: 0.12, persistence: 0.6 }
arrivals:
  perHour: { by: hour, values: { 09:00-22:00: 5.5, other: 2.5 } }
  factor: volume
  daySd: 0.04
patients:
  acuity: { shares: { 2: urgent, 3: rest } }
  outcome: { shares: { admitted: 0.25, discharged: rest } }
resources:
  doctor: { capacity: { by: hour, values: { 09:00-23:00: 3, other: 2 } }, priority: acuity }
durations:
  boarding: { gamma: { mean: boarding, shape: 2 }, factor: fullness }
process:
  - { delay: registration, duration: { gamma: { mean: 5, shape: 3 } } }
  - { task: examination, needs: doctor, duration: { gamma: { mean: consultation, shape: 3 } }, records: doctor }
  - { delay: results, duration: { gamma: { mean: 90, shape: 3 } } }
  - { when: outcome == 'admitted', delay: boarding, records: decision }
`;

/** Visits from Monday 2024-01-01. Each stretch has its number of days, and the parameters that differ in it. */
export function historyOf(stretches, seed = 3) {
  const [model, builder] = [parseModel(WATCHED_SOURCE), new VisitTableBuilder()];
  let days = 0;
  for (const [length, parameters] of stretches) {
    const from = (FIRST_GENERATED_DAY + days) * DAY;
    days += length;
    simulateReplication(model, { parameters, days, seed }, 0, {
      visit: (visit) => visit.arrival >= from && builder.add(visit),
    });
  }
  return builder.finish();
}

export function visitsWhere(table, keep) {
  const rows = [...table.arrival.keys()].filter((row) =>
    keep(Math.floor(table.arrival[row] / DAY) - FIRST_GENERATED_DAY, row),
  );
  const column = (values) => values.constructor.from(rows, (row) => values[row]);
  return Object.fromEntries(
    Object.entries(table).map(([name, values]) => [name, name === "length" ? rows.length : column(values)]),
  );
}
