/** A synthetic department's visits for any stretch of time. They follow from the clock alone, so nothing need be remembered. */
import {
  builtInModel,
  DAY,
  FIRST_GENERATED_DAY,
  instantOf,
  simulateReplication,
  TIMESTAMPS,
  type VisitTable,
  VisitTableBuilder,
  type Zone,
} from "@edtwin/sim";
import { knownAt } from "../forecast/known.ts";

export const SYNTHETIC_MODEL = "example";
/** Time is cut into periods of so many days, each simulated with a seed of its own. Whole weeks keep the weekdays right. */
const PERIOD_DAYS = 91;
const PERIOD_MINUTES = PERIOD_DAYS * DAY;

/** What an export made at `at` would hold of the arrivals since `from`. No two visits arrive in the same second. */
export function syntheticVisits(from: number, at: number, zone: Zone): VisitTable {
  const model = builtInModel(SYNTHETIC_MODEL);
  const periodOf = (instant: number): number => Math.floor((instant - FIRST_GENERATED_DAY * DAY) / PERIOD_MINUTES);
  const builder = new VisitTableBuilder();
  for (let period = periodOf(from - DAY); period <= periodOf(at + DAY); period++) {
    const taken = new Set<number>();
    simulateReplication(model, { days: PERIOD_DAYS, seed: Math.abs(period), warmUpDays: 7, coolDownDays: 3 }, 0, {
      visit(visit) {
        let second = Math.round(60 * instantOf(zone, visit.arrival + period * PERIOD_MINUTES));
        while (taken.has(second)) second++;
        taken.add(second);
        const moved = { ...visit };
        for (const name of TIMESTAMPS) moved[name] = (second + Math.round(60 * (visit[name] - visit.arrival))) / 60;
        builder.add(moved);
      },
    });
  }
  return knownAt(builder.finish(), at, from);
}
