/** The synthetic department of the demo, with a roster by grade, two areas, and nurses who keep its beds open. */
import { rosterText } from "@edtwin/records/rosters";
import { builtInModel, clockOf, DAY, type Duty, FIRST_GENERATED_DAY, HOUR, type Model, parseModel } from "@edtwin/sim";
import { SYNTHETIC_MODEL } from "@edtwin/twin";

export const HOSPITAL_DAYS = 140;
const [BEDS, CHAIRS, PATIENTS_PER_NURSE] = [16, 14, 4];

/** How it differs from the demo's. */
export interface Variation {
  /** A factor on its patients, staff and beds. */
  readonly size?: number;
  /** Further nurses at all hours, each with as many beds as a nurse keeps open. */
  readonly bays?: number;
}

export const hospitalFacts = (size = 1): string => `areas:
  majors: { beds: ${size * BEDS}, patientsPerNurse: ${PATIENTS_PER_NURSE} }
  minors: { beds: ${size * CHAIRS} }
triageNurses: 8-22=${2 * size},22-8=${size}
`;

/** How many work each shift, from which hour to which. */
const SHIFTS = [
  ["senior", 1, 8, 16],
  ["senior", 1, 16, 24],
  ["senior", 1, 0, 8],
  ["junior", 3, 8, 16],
  ["junior", 3, 16, 24],
  ["junior", 1, 0, 8],
  ["nurse", 4, 0, 8],
  ["nurse", 4, 8, 16],
  ["nurse", 4, 16, 24],
] as const;

const shiftsOf = (grade: string, size: number): object[] =>
  SHIFTS.filter(([own]) => own === grade).map(([, staff, from, to]) => ({
    from: clockOf(from),
    to: clockOf(to % 24),
    staff: size * staff,
    finishingMinutes: 20,
  }));

/** The patients of the model `example`. A junior takes half as long again as a senior, asks for advice, and sees nobody of acuity 1. */
export function hospitalModel({ size = 1, bays = 0 }: Variation = {}): Model {
  const { arrivals, patients, durations, ...rest } = builtInModel(SYNTHETIC_MODEL).definition;
  const byGrade = <Value>(senior: Value, junior: Value) => ({ by: "doctor", values: { senior, junior } });
  const care = [
    { delay: "settling in" },
    {
      hold: "doctor",
      sequence: [{ set: { grade: byGrade("senior", "junior") } }, { delay: "consultation", records: "doctor" }],
    },
    { task: "advice", needs: "senior", when: "grade == 'junior'", background: true },
    { delay: "tests" },
    { hold: { anyOf: ["junior", "senior"], same: true }, priority: 0, sequence: [{ delay: "review" }] },
    {
      choice: [
        { when: "outcome == 'admitted'", delay: "boarding", records: "decision" },
        { when: true, delay: "discharge", records: "decision" },
      ],
    },
  ];
  const definition = {
    ...rest,
    arrivals: { ...arrivals, perHour: (arrivals?.perHour as number[] | undefined)?.map((rate) => size * rate) },
    patients: {
      ...patients,
      area: { shares: { minors: "acuity >= 4", main: "rest" } },
      grade: { shares: { senior: 1, junior: 0 } },
    },
    resources: {
      triageNurse: { schedule: `8-22=${2 * size},22-8=${size}` },
      bed: {
        kind: "room",
        capacity: size * BEDS + bays * PATIENTS_PER_NURSE,
        priority: "acuity",
        overflow: "acuity == 1",
      },
      chair: { kind: "room", capacity: size * CHAIRS },
      senior: { shifts: shiftsOf("senior", size), priority: "acuity" },
      junior: { shifts: shiftsOf("junior", size), priority: "acuity" },
    },
    skills: {
      doctor: [{ resource: "junior", when: "acuity > 1" }, "senior"],
    },
    durations: {
      ...durations,
      advice: { gamma: { mean: 4, shape: 3 } },
      review: { gamma: { mean: byGrade(6, 9), shape: 3 } },
      consultation: { ...(durations?.consultation as object), gamma: { mean: byGrade(15, 22.5), shape: 4 } },
    },
    process: [
      { task: "triage", needs: "triageNurse", records: "triage" },
      {
        name: "in a bed",
        hold: { by: "area", values: { minors: "chair", main: "bed" } },
        records: "roomed",
        sequence: care,
      },
    ],
  };
  return parseModel(JSON.stringify(definition), "the demo's department");
}

/** The roster file, in parts. */
export function hospitalRoster(
  days: number,
  firstDay = FIRST_GENERATED_DAY,
  { size = 1, bays = 0 }: Variation = {},
): string[] {
  const duties = Array.from({ length: days }, (_, day) => (firstDay + day) * DAY).flatMap((midnight) =>
    SHIFTS.flatMap(([grade, count, from, to]) =>
      Array<Duty>(size * count + (grade === "nurse" ? bays : 0)).fill({
        start: midnight + from * HOUR,
        end: midnight + to * HOUR,
        grade,
        area: grade === "nurse" ? "main" : "",
      }),
    ),
  );
  return [...rosterText(duties)];
}

/** The change in the model's own names. It has no nurses, since there are enough for any bed that comes with one. */
export const inModelTerms = (changes: readonly string[]): string[] =>
  changes
    .filter((change) => changes.length === 1 || !change.includes(".nurse"))
    .map((change) =>
      change
        .replace(/^staff\./, "resources.")
        .replace(/^beds\.(main|majors)/, "resources.bed")
        .replace(/^beds\.minors/, "resources.chair"),
    );
