/**
 * Writes the model `general` for one hospital: an ordinary model file, with what the data show as numbers and the rest
 * as parameters. docs/models.md describes it.
 */
import {
  clockOf,
  formatModel,
  MODEL_VERSION,
  type ModelDefinition,
  mean,
  modulo,
  round,
  type Step,
  sum,
  type Value,
} from "@edtwin/sim";
import { Draft, type Duration } from "./draft.ts";
import type { LevelProfile, Profile } from "./profile.ts";
import { RestOfStay } from "./rest.ts";

const BLOCK_HOURS = 4;
/** Where the search starts: busy enough for queues to form, and short of saturation. */
const DOCTORS_LOAD = 0.8;
const CARE_LOAD = 0.6;
/** A capacity below 1 means that nobody is on duty for part of the time, which the search would use as a delay. */
const LEAST_TYPICAL_STAFF = 1;
/** Getting ready varies little: about as much as a Weibull time of this shape, or as so many exponential tasks in a row. */
const ASSUMED_PREPARATION = { shape: 3, tasks: 6 };
/** The histograms never fit a real department exactly, and without this the search gives up the queues to improve them. */
const CROWDING_EMPHASIS = 25;

/** `doctors` is the number on duty in each hour of the day, if the user states it. */
export function generalModel(profile: Profile, doctors?: readonly number[]): string {
  return formatModel(new GeneralWriter(profile, doctors).definition());
}

class GeneralWriter {
  private readonly draft: Draft;
  private readonly perMinute: number;
  /** Over all visits. */
  private readonly meanAfterDoctor: number;
  private readonly consultation: number;
  private readonly care: number;
  /** Where no doctor's timestamp shows how long it takes to be ready for one. */
  private readonly assumedPreparation: number;
  private readonly rest: RestOfStay;

  constructor(
    private readonly profile: Profile,
    private readonly doctors: readonly number[] | undefined,
  ) {
    this.perMinute = mean(profile.arrivalsByHour) / 60;
    const { levels } = profile;
    this.meanAfterDoctor = sum(levels.map((l) => l.share * l.afterDoctor.mean)) / sum(levels.map((l) => l.share));
    this.care = 0.1 * this.meanAfterDoctor;
    this.consultation = doctors ? (DOCTORS_LOAD * mean(doctors)) / this.perMinute : 0.15 * this.meanAfterDoctor;
    this.assumedPreparation = 0.5 * profile.shortStayMinutes;
    this.draft = new Draft(levels);
    this.rest = new RestOfStay(this.draft, (level) => this.tasksOf(level));
  }

  definition(): ModelDefinition {
    const { profile } = this;
    const priority = this.priority();
    const resources = {
      doctor: { capacity: this.doctorsOnDuty(), priority },
      careTeam: { capacity: this.careTeams(), priority },
    };
    const durations = this.durations();
    return {
      version: MODEL_VERSION,
      name: "general",
      description:
        "A department of which only timestamps are known. Numbers are read from the data; parameters are calibrated.",
      parameters: this.draft.parameters,
      arrivals: profile.arrivals,
      patients: {
        ...(profile.acuity && { acuity: profile.acuity }),
        ...(profile.mode && { mode: profile.mode }),
        ...this.rest.attributes(),
      },
      resources,
      durations,
      process: this.process(),
      objective: { crowdingEmphasis: CROWDING_EMPHASIS },
    };
  }

  /** Urgent patients go first, but not for ever: each level queues as if it had come so many minutes later. */
  private priority(): Value {
    const { levels, hasDoctor } = this.profile;
    if (levels.length === 1) return "arrival";
    const longest = Math.max(10, ...levels.map(({ meanDoorToDoctor }) => meanDoorToDoctor));
    if (!hasDoctor) {
      const description = "How much later each step down in acuity is queued";
      return `arrival + acuity * ${this.draft.parameter("deferral", longest, [10, 10], "minutes", description)}`;
    }
    return this.draft.byLevel((level, suffix, whom) => {
      if (level === levels[0]) return "arrival";
      const typical = Math.max(10, 2 * level.meanDoorToDoctor);
      const description = `How much later than the most urgent a patient is queued${whom}`;
      return `arrival + ${this.draft.parameter(`deferral${suffix}`, typical, [8, 5], "minutes", description)}`;
    });
  }

  private doctorsOnDuty(): Value {
    if (this.doctors) return [...this.doctors];
    const { arrivalsByHour } = this.profile;
    const blocks = Array.from({ length: 24 / BLOCK_HOURS }, (_, block) => {
      const [from, to] = [block * BLOCK_HOURS, (block + 1) * BLOCK_HOURS];
      const hourEarlier = Array.from(
        { length: BLOCK_HOURS },
        (_, hour) => arrivalsByHour[modulo(from + hour - 1, 24)] / 60,
      );
      const demand = 0.75 * mean(hourEarlier) + 0.25 * this.perMinute;
      const description = `Doctors on duty from ${clockOf(from)} to ${clockOf(to)}`;
      const name = this.draft.parameter(
        `doctors${clockOf(from).slice(0, 2)}`,
        Math.max(LEAST_TYPICAL_STAFF, (demand * this.consultation) / DOCTORS_LOAD),
        [4, 4],
        "doctors",
        description,
      );
      return [`${clockOf(from)}-${clockOf(to)}`, name];
    });
    return { by: "hour", values: Object.fromEntries(blocks) };
  }

  /**
   * Waits also follow the clock for reasons other than a queue. Without this, only a long queue could explain that, and
   * it would overstate what more patients do.
   */
  private preparationByHour(): Value {
    const description = "How much the time to be ready follows the observed waits through the day";
    this.draft.parameters.clockEffect = { typical: 0.4, min: 0, max: 2, description };
    return this.profile.waitByHour.map((ratio) => `${round(ratio, 3)} ^ clockEffect`);
  }

  private preparation(): Duration {
    const mean = this.draft.byLevel((level, suffix, whom) => {
      const typical = Math.max(1, (0.3 * level.meanDoorToDoctor) / Math.max(0.1, 1 - level.seenAtOnce));
      return this.preparationParameter(typical, [15, 4], suffix, whom);
    });
    const shape = this.draft.parameter("preparationShape", 1.2, [2.4, 6], "", "Weibull shape of the time to be ready");
    return { weibull: { mean, shape }, factor: this.preparationByHour() };
  }

  /** Stays alone show it only as the time within which hardly anybody leaves, so all levels share one. */
  private unrecordedPreparation(): Duration {
    const mean = this.preparationParameter(this.assumedPreparation, [8, 3]);
    return { weibull: { mean, shape: ASSUMED_PREPARATION.shape } };
  }

  private preparationParameter(typical: number, reach: [number, number], suffix = "", whom = ""): string {
    const description = `Mean time to be ready for a doctor${this.profile.hasTriage ? " after triage" : ""}${whom}`;
    return this.draft.parameter(`preparation${suffix}`, typical, reach, "minutes", description);
  }

  private careTeams(): Value {
    const typical = Math.max(LEAST_TYPICAL_STAFF, (this.perMinute * this.care) / CARE_LOAD + 0.5);
    return this.draft.parameter("careTeams", typical, [4, 4], "teams", "Nursing and diagnostic teams on duty");
  }

  private durations(): ModelDefinition["durations"] {
    const { hasDoctor, hasTriage, shareLeft, levels } = this.profile;
    const intensity = this.draft.byLevel(({ afterDoctor }) => afterDoctor.mean / this.meanAfterDoctor);
    const work = (name: string, typical: number, above: number, description: string) => ({
      exponential: { mean: this.draft.parameter(name, typical, [4, above], "minutes", description) },
      factor: intensity,
    });
    const meanWait = Math.max(5, sum(levels.map((level) => level.share * level.meanDoorToDoctor)));
    return {
      ...(hasTriage && {
        "wait for triage": {
          weibull: {
            mean: this.draft.byLevel(({ doorToTriage }) => doorToTriage.mean),
            shape: this.draft.byLevel(({ doorToTriage }) => doorToTriage.shape),
          },
          factor: this.draft.parameter("triageFactor", 1, [2, 1.5], "", "Correction to the observed time to triage"),
        },
      }),
      preparation: hasDoctor ? this.preparation() : this.unrecordedPreparation(),
      consultation: work("consultation", this.consultation, this.doctors ? 1.4 : 3, "A doctor's mean time per patient"),
      care: work("care", this.care, 4, "A care team's mean time per patient"),
      "rest of stay": this.rest.duration((this.consultation + this.care) / this.meanAfterDoctor),
      ...(shareLeft > 0 && {
        patience: {
          weibull: {
            scale: this.draft.parameter(
              "patience",
              Math.min(20_000, meanWait / shareLeft ** (1 / 1.5)),
              [8, 8],
              "minutes",
              "Weibull scale of how long a patient waits before leaving",
            ),
            shape: 1.5,
          },
        },
      }),
    };
  }

  private tasksOf({ afterDoctor }: LevelProfile): number[] {
    const { tasks } = ASSUMED_PREPARATION;
    return [
      ...(this.profile.hasDoctor ? [] : Array<number>(tasks).fill(this.assumedPreparation / tasks)),
      ...[this.consultation, this.care].map((minutes) => (minutes * afterDoctor.mean) / this.meanAfterDoctor),
    ];
  }

  private process(): Step[] {
    const { hasDoctor, hasTriage, shareLeft } = this.profile;
    const leaving: Step = { leaveAfter: "patience", when: this.draft.byLevel(({ someoneLeft }) => someoneLeft) };
    const triage: Step = {
      chance: this.draft.byLevel(({ triagedByDoctor }) => 1 - triagedByDoctor),
      sequence: [
        { delay: "wait for triage", chance: this.draft.byLevel(({ triagedAtOnce }) => 1 - triagedAtOnce) },
        { delay: "triage", duration: 0, records: "triage" },
      ],
    };
    const before: Step[] = [
      ...(shareLeft > 0 ? [leaving] : []),
      ...(hasTriage ? [triage] : []),
      { delay: "preparation" },
    ];
    const records: Step["records"] = hasTriage ? ["triage", "doctor"] : "doctor";
    const atOnce: Step = {
      share: this.draft.byLevel(({ seenAtOnce }) => seenAtOnce),
      delay: "seen at once",
      duration: 0,
      records,
    };
    return [
      ...(hasDoctor ? [{ choice: [atOnce, { share: "rest", sequence: before }] }] : before),
      { task: "consultation", needs: "doctor", records },
      { task: "care", needs: "careTeam" },
      { delay: "rest of stay" },
    ];
  }
}
