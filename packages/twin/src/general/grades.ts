/** The doctors of `general` where a roster gives their grades: who may see whom, who keeps the patient, and who advises. */
import { countsByHour, InputError, type Step, sum, type Value } from "@edtwin/sim";
import { doctorsOf, FAST_TRACK_AREA, type Staff } from "../description/description.ts";
import { ANYWHERE, asSuffix } from "../description/names.ts";
import { ADVICE_MINUTES, type GradeUse } from "../estimates/grades.ts";
import { type Draft, taskTime } from "./draft.ts";
import { nameOfPost, writtenShifts } from "./shifts.ts";

/** Doctors take no new patient in so many last minutes of a shift, unless the visits show how many. */
const FINISHING_MINUTES = 30;
/** Care and tests that end within so many minutes of the consultation are no reason to wait for the doctor again. */
const DECIDING_AT_ONCE_MINUTES = 15;
/** The factors by which a pace may be calibrated away from the one that was read, or from the published one. */
const PACE_BOUNDS = { read: 1.2, assumed: 1.4 };
/** Of a junior's patients, those who wait for the advice. The others are discussed while their visit goes on. */
const ASSUMED_WAITING_FOR_ADVICE = 0.3;
/** The skill of all who see patients. */
const DOCTOR = "doctor";

interface Option {
  readonly resource: string;
  readonly when?: string;
}

interface Team {
  readonly name: string;
  readonly post: Staff;
  readonly use?: GradeUse;
}

const anyOf = (conditions: readonly string[]): string => conditions.join(" or ");
const totalOf = (count: string, teams: readonly Team[]): string =>
  teams.map(({ name }) => `${count}(${name})`).join(" + ");

function teamsOf({ description, estimates }: Draft): Team[] {
  const posts = doctorsOf(description);
  return posts.map((post) => ({
    name: nameOfPost(posts, post),
    post,
    use: estimates.grades?.find(({ grade }) => grade === post.grade),
  }));
}

/** A post has its own area, and helps in those where its grade sees patients without a post. Without areas, all see everybody. */
function areasOf({ post, use }: Team, teams: readonly Team[], areas: readonly string[]): string[] {
  const staffed = (area: string, among: readonly Team[]): boolean => among.some((team) => team.post.area === area);
  if (post.area === FAST_TRACK_AREA && !post.grade) return [FAST_TRACK_AREA];
  const usual = areas.filter((area) => use?.areas?.includes(area) ?? area !== FAST_TRACK_AREA);
  if (post.area === ANYWHERE || !areas.includes(post.area)) {
    const minor = areas.filter((area) => area === "minors" || area === FAST_TRACK_AREA);
    return !use?.areas && post.grade === "practitioner" && minor.length > 0 ? minor : usual;
  }
  const peers = teams.filter((team) => team.post.grade === post.grade);
  const isCovered = (area: string): boolean =>
    staffed(area, use?.areas ? peers : teams) || staffed(ANYWHERE, use?.areas ? peers : teams);
  return areas.filter(
    (area) =>
      area === post.area || (usual.includes(area) && !isCovered(area) && (use?.areas || post.grade !== "practitioner")),
  );
}

/** Where none of those who usually see a patient is on duty, any doctor does. */
function optionsOf(draft: Draft, teams: readonly Team[]): Option[] {
  const { levels } = draft.estimates;
  const areas = Object.keys((draft.patients.area as { shares: object }).shares);
  const isKnown = draft.estimates.areas !== undefined;
  const flags = teams.map((team) => {
    const own =
      isKnown || !team.post.grade ? areasOf(team, teams, areas) : areas.filter((area) => area !== FAST_TRACK_AREA);
    const takes = (index: number): number => Number((team.use?.levels[index] ?? true) || team.post.area === own[0]);
    const name = `for${asSuffix(team.name.toLowerCase())}`;
    const byLevel = draft.byLevel(({ index }) => takes(index));
    return {
      team,
      own,
      name,
      byLevel,
      isAll: own.length === areas.length && levels.every(({ index }) => takes(index)),
    };
  });
  for (const area of draft.estimates.areas ?? [])
    if (!flags.some(({ own }) => own.includes(area.name)))
      throw new InputError(
        `Patients are seen in the area "${area.name}", but the roster has no doctor for it. Give its shifts that area, or leave the area of a shift empty for wherever needed.`,
      );
  const restricted = flags.filter(({ isAll }) => !isAll);
  for (const { name, byLevel } of restricted) draft.patients[name] = byLevel;
  const usually = ({ own, name, isAll }: (typeof flags)[number]): string | undefined =>
    isAll
      ? undefined
      : own.length === areas.length
        ? name
        : `${name} and (${anyOf(own.map((area) => `area == '${area}'`)) || 0})`;
  return flags.map((own) => {
    const [resource, when] = [own.team.name, usually(own)];
    if (when === undefined) return { resource };
    const others = flags
      .filter((other) => other !== own)
      .map((other) => `onDuty(${other.team.name}) * (${usually(other) ?? 1})`);
    const standsIn = own.team.post.grade && own.team.post.grade !== "practitioner" && others.length > 0;
    return { resource, when: standsIn ? `if(${when}, 1, ${others.join(" + ")} == 0)` : when };
  });
}

/** Declares the doctors, and returns how many wait for one and the factor of whoever does the task. */
export function writeTeams(draft: Draft, priority: Value): { waiting: string; pace(value: string): Value } {
  const teams = teamsOf(draft);
  for (const { name, post, use } of teams)
    draft.resources[name] = { ...writtenShifts(post, use?.finishingMinutes ?? FINISHING_MINUTES), priority };
  draft.skills[DOCTOR] = teams.map(({ name }) => name);
  const paces = new Map(
    draft.estimates.grades?.map(({ grade, pace, isRead }, index) => {
      const bound = isRead ? PACE_BOUNDS.read : PACE_BOUNDS.assumed;
      const isOnDuty = teams.some(({ post }) => post.grade === grade && post.roster.some(({ count }) => count > 0));
      const description = `A ${grade}'s time for a patient, over a senior's`;
      return [
        grade,
        draft.scaledIf(index > 0 && isOnDuty && !draft.fitsEachLevel, `${grade}Pace`, pace, [bound, bound], {
          description,
        }),
      ];
    }),
  );
  return {
    waiting: `(${totalOf("waiting", teams)})`,
    pace: (value) => ({
      by: DOCTOR,
      values: Object.fromEntries(
        teams.map(({ name, post }) => [name, post.grade ? `${paces.get(post.grade)} * ${value}` : value]),
      ),
    }),
  };
}

/** A patient who finds several doctors free goes to any of them, but first to those of the patient's own area. */
function withAnyFree(teams: readonly Team[], options: readonly Option[], step: (needs: Option[]) => Step): Step {
  const [placed, roving] = [true, false].map((wanted) =>
    teams.filter(({ post }) => (post.area !== ANYWHERE) === wanted),
  );
  const inOrder = (order: readonly Team[]): Step =>
    step([...placed, ...order].map((team) => options[teams.indexOf(team)]));
  if (roving.length < 2) return inOrder(roving);
  const weight = ({ name }: Team): string => `(free(${name}) + 0.001)`;
  return {
    choice: roving.map((first, index) => ({
      ...inOrder([first, ...roving.filter((team) => team !== first)]),
      share: index === roving.length - 1 ? "rest" : `${weight(first)} / (${roving.map(weight).join(" + ")})`,
    })),
  };
}

function writeAdvice(draft: Draft, teams: readonly Team[], priority: Value): Step[] {
  const [juniors, advisers] = [["junior"], ["senior", "middle"]].map((grades) =>
    teams.filter(({ post }) => grades.includes(post.grade ?? "")),
  );
  if (juniors.length === 0 || advisers.every(({ post }) => sum(countsByHour(post.roster)) === 0)) return [];
  draft.durations.advice = taskTime(draft.fixed("advice", ADVICE_MINUTES));
  // If the last adviser goes home meanwhile, the juniors decide alone.
  const alone = juniors.map(({ name }) => ({ resource: name, when: `${totalOf("onDuty", advisers)} == 0` }));
  const needs = { anyOf: [...advisers.map(({ name }) => name), ...alone] };
  const share = juniors[0].use?.waitingForAdvice ?? ASSUMED_WAITING_FOR_ADVICE;
  const advice = { task: "advice", needs, priority };
  return [
    {
      when: `grade == 'junior' and ${totalOf("onDuty", advisers)} > 0`,
      choice: [
        { ...advice, share },
        { ...advice, share: "rest", background: true },
      ],
    },
  ];
}

/** The doctor who takes a patient keeps them until the shift ends. Call it once all areas are declared. */
export function gradedTasks(
  draft: Draft,
  records: Step["records"],
  priority: Value,
): { consultation: Step; review: Step[] } {
  const teams = teamsOf(draft);
  const options = optionsOf(draft, teams);
  const gradeOf = ({ post }: Team): string => post.grade ?? "senior";
  const grades = [...new Set(teams.map(gradeOf))];
  draft.patients.grade = { shares: Object.fromEntries(grades.map((grade, index) => [grade, Number(index === 0)])) };
  const grade = { by: DOCTOR, values: Object.fromEntries(teams.map((team) => [team.name, gradeOf(team)])) };
  return {
    consultation: withAnyFree(teams, options, (needs) => ({
      name: "consultation",
      hold: { anyOf: needs },
      sequence: [{ set: { grade } }, { delay: "consultation", records }],
    })),
    review: [
      // Without tests, the doctor decides at once and need not be waited for again.
      {
        task: "review",
        needs: { anyOf: options, same: true },
        priority,
        when: [
          ...(draft.patients.course ? ["course != 'brief'"] : []),
          `sinceArrival - ${draft.untilSeen()} > ${DECIDING_AT_ONCE_MINUTES}`,
        ].join(" and "),
      },
      ...writeAdvice(draft, teams, priority),
    ],
  };
}
