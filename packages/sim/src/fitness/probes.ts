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
    const [counts, since, until] = [0, 1, 2].map(() => new Float64Array(names.length * ACUITY_SLOTS));
    const known = new Float64Array(this.recorded.length);
    for (const own of this.times) {
      const visit = own && this.visits.get(own[0]);
      if (!own || !visit) continue;
      const { arrival, departure, acuity } = visit;
      for (let index = 0; index < known.length; index++) known[index] = visit[this.recorded[index]];
      for (let probe = 0; probe < names.length; probe++) {
        const time = own[probe + 1];
        if (!(time < departure)) continue;
        const latest = latestUpTo(time, known, arrival);
        if (time <= latest) continue;
        const cell = probe * ACUITY_SLOTS + acuity;
        counts[cell]++;
        since[cell] += time - latest;
        until[cell] += departure - time;
      }
    }
    const means = names.map((_, probe) =>
      Array.from({ length: ACUITY_SLOTS }, (_, acuity) => probe * ACUITY_SLOTS + acuity).flatMap((cell) =>
        [since, until].map((sums) => (counts[cell] < MIN_PATIENTS ? null : round(sums[cell] / counts[cell], 5))),
      ),
    );
    return Object.fromEntries(names.map((name, probe) => [name, means[probe]]));
  }
}

function latestUpTo(time: number, stamps: Float64Array, arrival: number): number {
  let latest = arrival;
  for (let index = 0; index < stamps.length; index++)
    if (stamps[index] > latest && stamps[index] <= time) latest = stamps[index];
  return latest;
}
