/** Statistics of the timestamps that a hospital does not record, but could: the start and the end of each step. */
import { type Program, STEP_EVENTS } from "../compile/program.ts";
import type { Note } from "../engine/tracer.ts";
import { round } from "../statistics.ts";
import { ACUITY_SLOTS, type Milestone, type Visit } from "../visits.ts";

const MIN_PATIENTS = 40;
const [STARTED, COMPLETED] = (["started", "completed"] as const).map((event) => STEP_EVENTS.indexOf(event));

/** For each timestamp and acuity: the mean minutes since the latest recorded timestamp, and until the departure. */
export class Probes {
  private readonly steps: readonly string[];
  private readonly stepOfNote: readonly number[];
  /** By patient: the arrival, and then the first start and the first end of each step. */
  private readonly times: (number[] | undefined)[] = [];
  private readonly visits = new Map<number, Visit | undefined>();

  constructor(
    { notedSteps }: Program,
    private readonly recorded: readonly Milestone[],
  ) {
    this.steps = [...new Set(notedSteps.map(({ name }) => name))];
    this.stepOfNote = notedSteps.map(({ name }) => this.steps.indexOf(name));
  }

  note({ patient, arrival, step, event, time }: Note): void {
    if (event !== STARTED && event !== COMPLETED) return;
    this.times[patient] ??= new Array<number>(1 + 2 * this.steps.length).fill(Number.NaN).fill(arrival, 0, 1);
    const own = this.times[patient];
    const slot = 2 * this.stepOfNote[step] + (event === STARTED ? 1 : 2);
    if (Number.isNaN(own[slot])) own[slot] = time;
  }

  /** Patients are matched by their arrival, so those who share one are left out. */
  visit(visit: Visit): void {
    this.visits.set(visit.arrival, this.visits.has(visit.arrival) ? undefined : { ...visit });
  }

  statistics(): Record<string, (number | null)[]> {
    const names = this.steps.flatMap((step) => [`the start of "${step}"`, `the end of "${step}"`]);
    const totals = names.map(() => Array.from({ length: ACUITY_SLOTS }, () => ({ count: 0, since: 0, until: 0 })));
    for (const own of this.times) {
      const visit = own && this.visits.get(own[0]);
      if (!own || !visit) continue;
      const known = this.recorded.map((stamp) => visit[stamp]);
      for (let probe = 0; probe < names.length; probe++) {
        const time = own[probe + 1];
        let latest = visit.arrival;
        for (const stamp of known) if (stamp > latest && stamp <= time) latest = stamp;
        if (!(time > latest && time < visit.departure)) continue;
        const total = totals[probe][visit.acuity];
        total.count++;
        total.since += time - latest;
        total.until += visit.departure - time;
      }
    }
    const means = totals.map((levels) =>
      levels.flatMap(({ count, since, until }) =>
        [since, until].map((sum) => (count < MIN_PATIENTS ? null : round(sum / count, 5))),
      ),
    );
    return Object.fromEntries(names.map((name, probe) => [name, means[probe]]));
  }
}
