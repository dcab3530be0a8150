/** The means that a calibration aims at: by the hour, by how busy it was, and by the queue. */
import { INTERVALS, type Interval, type ObjectiveSettings, type Target } from "../model/objective-schema.ts";
import type { Sample } from "../sample.ts";
import { mean, quantiles, variance } from "../statistics.ts";
import { AREAS, type Outcome } from "../visits.ts";
import { queueLengths } from "./queues.ts";

export const CURVE_AXES = ["hour", "crowding", "queue", "census"] as const;

/**
 * The mean of an interval: by the hour of arrival, by how busy the hours before were, or by the queue at its start. By
 * `census` it is instead the mean number of patients in the interval, for each hour of the day.
 */
export interface CurveTarget {
  readonly interval: Interval;
  /** By `staffing` it has full days and short-staffed ones. That is a check, and has no weight. */
  readonly by: (typeof CURVE_AXES)[number] | "staffing";
  /** Only the patients with this outcome, in the queue too. */
  readonly outcome?: Outcome;
  /** Only the patients of this area. Not for a curve by queue or census. */
  readonly area?: (typeof AREAS)[number];
  /** Whose patients make up the queue, and its lengths after which the next group begins. */
  readonly queue?: { readonly interval: Interval; readonly thresholds: readonly number[] };
  /** What a difference in means is measured against: the interval's standard deviation, or less for emphasis. */
  readonly sdMinutes: number;
  readonly weight: number;
}

const LEAST_EMPHASISED_MINUTES = 10;
/** Long queues say the most about what limits a department, so the groups are finer there. */
const QUEUE_SHARES = [0.25, 0.5, 0.7, 0.85, 0.95];

/** The parts into which the recorded timestamps cut a visit, up to the decision. */
function stagesOf(has: (interval: Interval) => boolean): Interval[] {
  const firstOf = (...intervals: Interval[]): Interval[] => intervals.filter(has).slice(0, 1);
  return [
    ...firstOf("doorToTriage"),
    ...firstOf("triageToRoomed", "doorToRoomed"),
    ...firstOf("roomedToDoctor", "triageToDoctor", "doorToDoctor"),
    ...firstOf("doctorToDecision"),
  ];
}

/** Each wait goes by its own queue. Without rooming, a wait that grows with the patients in treatment points to beds. */
function queuePairs(has: (interval: Interval) => boolean): [wait: Interval, queue: Interval][] {
  const stages = stagesOf(has);
  const forDoctor = stages.find((interval) => INTERVALS[interval][1] === "doctor");
  if (!forDoctor) return has("stay") ? [["stay", "stay"]] : [];
  const pairs = stages.map((stage): [Interval, Interval] => [stage, stage]);
  if (forDoctor !== "roomedToDoctor") return [...pairs, [forDoctor, "doctorToDeparture"]];
  return has("doctorToDecision") ? [...pairs, ["doctorToDecision", forDoctor]] : pairs;
}

/** After a decision to admit, the wait is the wards' and not the department's. */
const outcomeOf = (interval: Interval): Pick<CurveTarget, "outcome"> =>
  interval === "decisionToDeparture" ? { outcome: "discharged" } : {};

/** A discharge is taken to queue if it takes this many times as long behind the longest quarter of queues as behind the shortest. */
const DISCHARGE_GROWTH = 1.15;

/** Whether discharges wait for each other, which shows that nurses are short. */
export function dischargesQueue(training: Sample): boolean {
  const { decision, departure } = training.table;
  const discharged = training.withOutcome("discharged").where((row) => departure[row] >= decision[row]);
  const lengths = queueLengths(discharged, "decisionToDeparture", "decisionToDeparture");
  const [short, long] = quantiles(lengths, [0.25, 0.75]);
  const minutes = discharged.minutes("decisionToDeparture");
  const quiet = minutes.filter((_, index) => lengths[index] <= short);
  const busy = minutes.filter((_, index) => lengths[index] > short && lengths[index] >= long);
  const error = Math.sqrt(variance(quiet) / quiet.length + variance(busy) / busy.length);
  return mean(busy) > Math.max(DISCHARGE_GROWTH * mean(quiet), mean(quiet) + 5 * error);
}

/** An area with a smaller share of the visits has too few in an hour. */
const LEAST_AREA_SHARE = 0.15;

/**
 * The wait for a doctor in each large area, with as much weight in all as `overall` has. Where staff have areas of their own,
 * the overall wait would let too long a queue in one make up for too short a queue in another.
 */
export function areaTargets(training: Sample, overall: CurveTarget): CurveTarget[] {
  const areas = AREAS.map((area, index) => ({
    area,
    share: training.share((row) => training.table.area[row] === index),
  }));
  const large = areas.filter(({ share }) => share >= LEAST_AREA_SHARE);
  return large.length < 2 ? [] : large.map(({ area, share }) => ({ ...overall, area, weight: share * overall.weight }));
}

/** A target's weight is shared between its curves. `has` says whether both the data and the model have an interval. */
export function curveTargets(
  training: Sample,
  weights: Partial<Record<Target, number>>,
  has: (interval: Interval) => boolean,
  { crowdingEmphasis = 1, queueEmphasis = 1 }: ObjectiveSettings,
): CurveTarget[] {
  const groupOf = (outcome?: Outcome): Sample => (outcome ? training.withOutcome(outcome) : training);
  const sdOf = (interval: Interval, outcome?: Outcome): number =>
    Math.max(1, Math.sqrt(variance(groupOf(outcome).minutes(interval))));
  // Extra weight is for differences that matter to the stay, so a stage that hardly varies gets none.
  const emphasised = (interval: Interval, outcome?: Outcome): number => {
    const own = sdOf(interval, outcome);
    return Math.max(own / Math.sqrt(queueEmphasis), queueEmphasis > 1 ? LEAST_EMPHASISED_MINUTES : 0);
  };
  const curves = <Item>(
    target: Target,
    items: readonly Item[],
    make: (item: Item) => Omit<CurveTarget, "weight">,
  ): CurveTarget[] => {
    const weight = (weights[target] ?? 0) / items.length;
    return weight > 0 ? items.map((item) => ({ ...make(item), weight })) : [];
  };
  const byHour = (interval: Interval): Omit<CurveTarget, "weight"> => {
    const own = outcomeOf(interval);
    return { interval, by: "hour", ...own, sdMinutes: emphasised(interval, own.outcome) };
  };
  const isWanted = (weights.stagesByHour || weights.queues) && has("decisionToDeparture");
  const discharge: Interval[] = isWanted && dischargesQueue(training) ? ["decisionToDeparture"] : [];
  const spans = (["doorToDoctor", "stay"] as const).filter(has);
  return [
    ...curves("waitByHour", spans.slice(0, 1), byHour),
    ...curves("crowding", spans, (interval) => ({
      interval,
      by: "crowding",
      sdMinutes: sdOf(interval) / Math.sqrt(crowdingEmphasis),
    })),
    ...curves(
      "stagesByHour",
      [
        ...stagesOf(has).filter((stage) => stage !== spans[0]),
        ...discharge,
        ...spans.slice(1),
        ...(["doorToHandover"] as const).filter(has),
      ],
      byHour,
    ),
    ...curves("queues", [...queuePairs(has), ...discharge.map((own) => [own, own])], ([interval, queue]) => {
      const own = outcomeOf(interval);
      const lengths = queueLengths(groupOf(own.outcome), interval, queue);
      const thresholds = [...new Set(quantiles(lengths, QUEUE_SHARES).map(Math.floor))];
      return {
        interval,
        by: "queue",
        ...own,
        queue: { interval: queue, thresholds },
        sdMinutes: emphasised(interval, own.outcome),
      };
    }),
    ...curves(
      "censusByHour",
      spans.filter((span) => span === "stay"),
      (interval) => {
        const census = queueLengths(training, interval, interval);
        return { interval, by: "census", sdMinutes: Math.max(1, Math.sqrt(variance(census)), Math.sqrt(mean(census))) };
      },
    ),
  ];
}
