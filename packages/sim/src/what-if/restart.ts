/** Runs a model on from the patients who are in the department at some moment. */
import { generatedPeriod, USUAL_MARGINS } from "../arrivals/period.ts";
import { compile } from "../compile/compile.ts";
import type { ArrivalPlan, ArrivalStream } from "../compile/program.ts";
import { arrivalsPerDay, Engine, type Observer } from "../engine/engine.ts";
import type { Present } from "../engine/present.ts";
import { DAY, HOUR, HOURS_A_WEEK, hourOfWeek, localTime, type Zone } from "../local-time.ts";
import type { Model } from "../model/model.ts";
import type { ParameterValues } from "../model/parameters.ts";
import { clamp, sum } from "../statistics.ts";
import type { Milestone } from "../visits.ts";

export interface RestartFrom extends Omit<Present, "usualWaits"> {
  /** An instant on a whole minute. */
  readonly origin: number;
  readonly zone: Zone;
  /** The visits of those present, and of those who arrive within so many hours, are reported. */
  readonly hours: number;
  /** The expected arrivals in each hour from the origin, for at most a week. Nobody arrives after those. */
  readonly arrivals: readonly number[];
}

/** The run that finds the usual waits has about so many patients. */
const PILOT_PATIENTS = 6000;
/** A crowded night is an answer, so a restart never counts as saturated. */
const NO_LIMIT = 1e9;

export class Restarter {
  private readonly engine: Engine;
  private readonly streams: readonly ArrivalStream[];
  private readonly usualWaits: readonly number[];
  /** The model's own arrivals in each hour of the week. */
  readonly ratesPerHour: Float64Array;

  /** `past` gives the usual waits up to the origin, as the department does for a scenario. Without it, a pilot run finds them. */
  constructor(model: Model, parameters: ParameterValues = {}, past?: Restarter) {
    const program = compile(model, { parameters });
    this.engine = new Engine(program);
    this.streams = "streams" in program.arrivals ? program.arrivals.streams : [];
    this.ratesPerHour = Float64Array.from({ length: HOURS_A_WEEK }, (_, hour) =>
      sum(this.streams.map(({ perHour }) => perHour[hour])),
    );
    this.usualWaits = past ? past.usualWaitsFor(this) : this.pilotWaits();
  }

  stamps(milestone: Milestone): boolean {
    return this.engine.program.milestones.some(({ name, isStamped }) => name === milestone && isStamped);
  }

  /** Returns how many patients it simulated. */
  run(from: RestartFrom, seed: number, replication: number, observer: Observer): number {
    const { origin, zone, hours, patients, chancesRecorded } = from;
    const coolDownDays = ((from.arrivals.length - hours) * HOUR) / DAY;
    const period = { start: origin, from: origin, to: origin + hours * HOUR, zone, coolDownDays };
    return this.engine.replicate(period, seed, replication, observer, {
      present: { patients, chancesRecorded, usualWaits: this.usualWaits },
      arrivals: this.planFor(from),
      saturationLimit: NO_LIMIT,
    }).patients;
  }

  /** Each hour's arrivals are shared among the model's streams, such as its acuities, as its own would be. */
  private planFor({ origin, zone, arrivals }: RestartFrom): ArrivalPlan {
    const own = this.streams.length > 0 ? this.streams : [{ perHour: this.ratesPerHour, presets: [] }];
    const slots = arrivals.map((_, hour) => hourOfWeek(localTime(zone, origin + hour * HOUR)));
    const streams = own.map(({ perHour, presets }) => {
      const scaled = new Float64Array(HOURS_A_WEEK);
      for (const [hour, slot] of slots.entries()) {
        const total = this.ratesPerHour[slot];
        scaled[slot] = arrivals[hour] * (total > 0 ? perHour[slot] / total : 1 / own.length);
      }
      return { perHour: scaled, presets };
    });
    return { kind: "poisson", streams, daySd: 0, weekSd: 0, dayFactors: [] };
  }

  private pilotWaits(): number[] {
    const { program } = this.engine;
    if (this.streams.length === 0) return program.claims.map(() => 0);
    const days = clamp(Math.round(PILOT_PATIENTS / arrivalsPerDay(program)), 7, 56);
    const { claims } = this.engine.replicate(generatedPeriod(program.firstDay, days, USUAL_MARGINS), 0, 0, {
      visit() {},
    });
    return claims.map(({ starts, waitMinutes }) => waitMinutes / Math.max(1, starts));
  }

  /** The nth claim of a name in the other model gets the wait of the nth of that name here. */
  private usualWaitsFor(other: Restarter): number[] {
    const left = this.engine.program.claims.map(({ step }, index) => ({ step, minutes: this.usualWaits[index] }));
    return other.engine.program.claims.map(({ step }) => {
      const index = left.findIndex((claim) => claim.step === step);
      return index < 0 ? 0 : left.splice(index, 1)[0].minutes;
    });
  }
}
