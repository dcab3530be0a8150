/** What an export made at a past moment would have held. Everything that forecasts reads its visits through this. */
import {
  CATEGORIES,
  emptyVisitTable,
  firstArrivalFrom,
  NO_ACUITY,
  TIMESTAMPS,
  UNKNOWN,
  type VisitTable,
} from "@edtwin/sim";

/**
 * The visits that arrived from `since` up to `at`, with their timestamps up to `at`. Of a patient who has not left, the
 * acuity and the area are known from triage, or from arrival where triage is not recorded, and the outcome from the decision.
 */
export function knownAt(visits: VisitTable, at: number, since = Number.NEGATIVE_INFINITY): VisitTable {
  const first = firstArrivalFrom(visits, since);
  let end = Math.max(first, firstArrivalFrom(visits, at));
  while (visits.arrival[end] === at) end++;
  const known = emptyVisitTable(end - first);
  for (const name of CATEGORIES) known[name].set(visits[name].subarray(first, end));
  for (const name of TIMESTAMPS) {
    const [from, to] = [visits[name], known[name]];
    for (let row = first; row < end; row++) if (from[row] <= at) to[row - first] = from[row];
  }
  const recordsTriage = known.triage.some((time) => time <= at);
  for (let row = 0; row < known.length; row++) {
    if (known.departure[row] <= at) continue;
    if (Number.isNaN(known.decision[row])) known.outcome[row] = UNKNOWN;
    if (!recordsTriage || known.triage[row] <= at) continue;
    known.acuity[row] = NO_ACUITY;
    known.area[row] = UNKNOWN;
  }
  return known;
}
