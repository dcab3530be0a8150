/** Whom each grade sees, and how fast, as far as the grade in the visits shows it. It never looks at a person. */
import { areasOf, clamp, GRADES, type Grade, mean, round, sum, variance } from "@edtwin/sim";
import { type Description, doctorsOf } from "../description/description.ts";
import { MIN_GROUP_VISITS } from "../observed/recorded.ts";
import { STEP_MINUTES, Timeline } from "../observed/timeline.ts";
import { type Pace, PUBLISHED_PACE } from "./pace.ts";
import type { Profile } from "./profile.ts";

export interface GradeUse {
  readonly grade: Grade;
  /** Its minutes for a like patient, over a senior's. */
  readonly pace: number;
  /** Whether the visits show that. Otherwise it is the published one. */
  readonly isRead: boolean;
  /** By level, whether it takes such patients while others are on duty. */
  readonly levels: readonly boolean[];
  /** The areas in which it sees patients. Absent if the visits do not show it. */
  readonly areas?: readonly string[];
  /** For juniors, the share of their patients who wait for a senior's advice. Absent if the visits do not show it. */
  readonly waitingForAdvice?: number;
  /** The last minutes of a shift, in which no new patient is taken. It is one for all grades, and absent if the visits do not show it. */
  readonly finishingMinutes?: number;
}

/** For each patient of a junior. Supervision takes 8.5 minutes of an attending's hour (PMC6795365), in which juniors see about two. */
export const ADVICE_MINUTES = 4.5;
/** A grade does not take a group of patients if it sees under this share of what it sees of the group that it favours. */
const EXCEPTION_SHARE = 0.05;
/** Doctors are taken to work without a pause in a stretch of hours through which patients queue. */
const BUSY = { steps: (3 * 60) / STEP_MINUTES, shareWithQueue: 0.8, queuingMinutes: 15, leastPatients: 300 };

/** The most urgent are a senior's, and practitioners see the less urgent. */
export function assumedUse(grade: Grade, acuities: readonly number[]): GradeUse {
  const mostUrgent = { junior: 2, practitioner: 3 }[grade as string] ?? 1;
  return {
    grade,
    pace: PUBLISHED_PACE[grade],
    isRead: false,
    levels: acuities.map((acuity) => (acuity || 3) >= mostUrgent),
  };
}

function favoured(shares: readonly number[]): boolean[] {
  return shares.map((share) => share >= EXCEPTION_SHARE * Math.max(...shares));
}

/** A grade's minutes on duty for a patient of the usual intensity, while the patients whom it may see queue. NaN if they seldom do. */
function minutesEach(
  profile: Profile,
  description: Description,
  { intensity }: Pace,
  use: GradeUse,
  timeline: Timeline,
): number {
  const { training, levels } = profile;
  const { arrival, triage, roomed, doctor, grade, area } = training.table;
  const levelOf = new Int8Array(training.table.length).fill(-1);
  for (const { index, visits } of levels) for (const row of visits.rows) levelOf[row] = index;
  const names = areasOf(training.table);
  const maySee = (row: number): boolean => use.levels[levelOf[row]] && (use.areas?.includes(names[area[row]]) ?? true);
  const queuing = timeline.between(
    (row) => (roomed[row] || triage[row] || arrival[row]) + BUSY.queuingMinutes,
    (row) => (maySee(row) ? doctor[row] : Number.NaN),
  );
  const seenBy = (own: Grade, isWanted: (row: number) => boolean): number[] =>
    timeline.reaching((row) => (GRADES[grade[row]] === own && isWanted(row) ? doctor[row] : Number.NaN));
  const seen = levels.map(({ index }) => seenBy(use.grade, (row) => levelOf[row] === index));
  const advised = use.grade === "senior" ? seenBy("junior", () => true) : [];
  const onDuty = doctorsOf(description)
    .filter((post) => post.grade === use.grade)
    .map(({ roster }) => timeline.stated(roster));
  let [minutes, work, patients] = [0, 0, 0];
  for (let first = 0; first + BUSY.steps <= queuing.length; first += BUSY.steps) {
    const within = (values: readonly number[]): number[] => values.slice(first, first + BUSY.steps);
    const staff = sum(onDuty.flatMap(within));
    if (staff === 0 || mean(within(queuing).map((count) => Number(count > 0))) < BUSY.shareWithQueue) continue;
    minutes += STEP_MINUTES * staff - ADVICE_MINUTES * sum(within(advised));
    work += sum(seen.map((counts, index) => intensity[index] * sum(within(counts))));
    patients += sum(seen.flatMap(within));
  }
  return patients < BUSY.leastPatients ? Number.NaN : minutes / work;
}

/**
 * A junior's patients take longer than a senior's of the same level and outcome. What the junior's pace does not explain is put
 * down to waiting for advice, which takes its own minutes and about half a consultation until the senior is free.
 */
function waitingForAdvice({ training, levels }: Profile, pace: Pace, uses: readonly GradeUse[]): number | undefined {
  const { grade, doctor, decision, departure, outcome, area } = training.table;
  const [senior, junior] = ["senior", "junior"].map((name) => uses.find((use) => use.grade === name)?.pace ?? 0);
  const workUp = (row: number): number => (decision[row] || departure[row]) - doctor[row];
  let [excess, weights] = [0, 0];
  for (const { index, visits } of levels) {
    const groups = new Map<string, [number[], number[]]>();
    for (const row of visits.rows) {
      const [key, own] = [`${outcome[row]} ${area[row]}`, ["senior", "junior"].indexOf(GRADES[grade[row]])];
      if (own >= 0 && workUp(row) >= 0)
        (groups.get(key) ?? groups.set(key, [[], []]).get(key))?.[own].push(workUp(row));
    }
    for (const both of groups.values()) {
      if (both.some(({ length }) => length < MIN_GROUP_VISITS)) continue;
      const weight = 1 / sum(both.map((minutes) => variance(minutes) / minutes.length));
      const byPace = (junior - senior) * pace.intensity[index] * pace.doctorMinutes;
      [excess, weights] = [excess + weight * (mean(both[1]) - mean(both[0]) - byPace), weights + weight];
    }
  }
  const share = excess / weights / (ADVICE_MINUTES + pace.taskMinutes[0] / 2);
  return Number.isFinite(share) ? round(clamp(share, 0, 1), 2) : undefined;
}

/** The last hour of a shift is set against the hour before it. */
const SHIFT_END = { steps: 60 / STEP_MINUTES, leastPatients: 200 };

/** As many minutes as the first contacts that are missing would have taken. It shows where a whole grade goes off duty. */
function finishingMinutes({ training }: Profile, description: Description, timeline: Timeline): number | undefined {
  const { grade, doctor } = training.table;
  const [patients, steps] = [
    [0, 0],
    [0, 0],
  ];
  for (const [index, own] of GRADES.entries()) {
    const posts = doctorsOf(description).flatMap((post) => (post.grade === own ? [timeline.stated(post.roster)] : []));
    const seen = posts.length > 0 ? timeline.reaching((row) => (grade[row] === index ? doctor[row] : Number.NaN)) : [];
    for (let step = seen.length - 1, left = Number.POSITIVE_INFINITY; step >= 0; step--) {
      left = posts.some((counts) => counts[step] > 0) ? left + 1 : -1;
      const hour = Math.floor(left / SHIFT_END.steps);
      if (hour !== 0 && hour !== 1) continue;
      patients[hour] += seen[step];
      steps[hour]++;
    }
  }
  if (patients[1] < SHIFT_END.leastPatients) return undefined;
  const missing = 1 - patients[0] / steps[0] / (patients[1] / steps[1]);
  return STEP_MINUTES * Math.round(SHIFT_END.steps * Math.max(0, missing));
}

/** For each grade of the roster. Undefined without one. */
export function readGrades(profile: Profile, description: Description, pace: Pace): GradeUse[] | undefined {
  const { training, levels, recorded } = profile;
  const { grade, area, doctor } = training.table;
  const grades = GRADES.filter((own) => doctorsOf(description).some((post) => post.grade === own));
  if (grades.length === 0) return undefined;
  const assumed = grades.map((own) =>
    assumedUse(
      own,
      levels.map(({ acuity }) => acuity),
    ),
  );
  if (!recorded.doctor || training.where((row) => doctor[row] > 0).share((row) => grade[row] >= 0) < 0.8)
    return assumed;
  const byArea = areasOf(training.table)
    .map((name, index) => ({ name, visits: training.where((row) => area[row] === index) }))
    .filter(({ visits }) => visits.size >= MIN_GROUP_VISITS);
  const uses = assumed.map((use): GradeUse => {
    const isOwn = (row: number): boolean => GRADES[grade[row]] === use.grade;
    if (training.where(isOwn).size < MIN_GROUP_VISITS) return use;
    const isTaken = favoured(byArea.map(({ visits }) => visits.share(isOwn)));
    const areas = byArea.filter((_, index) => isTaken[index]).map(({ name }) => name);
    return {
      ...use,
      levels: favoured(levels.map(({ visits }) => visits.share(isOwn))),
      areas: areas.length > 0 ? areas : undefined,
    };
  });
  const timeline = new Timeline(training);
  const minutes = uses.map((use) => minutesEach(profile, description, pace, use, timeline));
  const first = minutes.findIndex(Number.isFinite);
  const paced = uses.map((use, index) => {
    const read = (uses[first]?.pace * minutes[index]) / minutes[first];
    return read > 0 ? { ...use, pace: round(clamp(read, use.pace / 2.5, 2.5 * use.pace), 3), isRead: true } : use;
  });
  const finishing = finishingMinutes(profile, description, timeline);
  return paced.map((use) => ({
    ...use,
    finishingMinutes: finishing,
    ...(use.grade === "junior" && { waitingForAdvice: waitingForAdvice(profile, pace, paced) }),
  }));
}
