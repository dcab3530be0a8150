import { FIRST_GENERATED_DAY } from "../arrivals/dates.ts";
import { DAY, UTC } from "../local-time.ts";
import { Sample } from "../sample.ts";
import { simulateReplication } from "../simulation.ts";
import { VisitTableBuilder } from "../visits.ts";

/** Synthetic visits, each as `change` leaves it. */
export function sampleOf(model, settings, change = (visit) => visit) {
  const builder = new VisitTableBuilder();
  simulateReplication(model, settings, 0, { visit: (visit) => builder.add(change(visit)) });
  return new Sample(builder.finish(), UTC, [
    { first: FIRST_GENERATED_DAY, last: FIRST_GENERATED_DAY + settings.days - 1 },
  ]);
}

/** Arrivals in each stretch of so many days. */
export function totals({ table }, days) {
  const counts = [];
  for (const arrival of table.arrival) {
    const index = Math.floor((arrival / DAY - FIRST_GENERATED_DAY) / days);
    counts[index] = (counts[index] ?? 0) + 1;
  }
  return counts;
}
