/** The sliders and presets that suit a model. Each writes a change, and none can write one that the API refuses. */
import type { Parts } from "../api/calibration.ts";
import { capitalised, duration, inWords, plural, spanText, uncapitalised } from "../words/format.ts";

/** One way to use a slider, such as for the evening or for the night. At 0 it changes nothing. */
export interface Form {
  readonly label: string;
  readonly min: number;
  readonly max: number;
  readonly step: number;
  write(value: number): string;
  /** Short, for beside the slider. */
  show(value: number): string;
  /** In full, for the scenario's name. */
  say(value: number): string;
}

export interface Control {
  readonly name: string;
  readonly forms: readonly Form[];
}

export interface Preset {
  readonly name: string;
  readonly changes: readonly string[];
}

const plus = (value: number): string => (value < 0 ? String(value) : `+${value}`);
const shown = (value: number): string => plus(value).replace("-", "−");
const moreOrFewer = (value: number, noun: string): string =>
  `${Math.abs(value)} ${value < 0 ? "fewer" : "more"} ${noun}${Math.abs(value) === 1 ? "" : "s"}`;

const SHIFTS = [
  { name: "Evenings", from: 16, to: 24 },
  { name: "Days", from: 8, to: 16 },
  { name: "Nights", from: 0, to: 8 },
  { name: "Weekday evenings", from: 16, to: 24, days: "mon-fri" },
  { name: "Weekends", from: 10, to: 22, days: "sat-sun" },
  { name: "Round the clock", from: 0, to: 24 },
];

/** Somebody always stays on duty. A model's own shifts cannot be cut, so only `general` offers fewer. */
function doctors(onDuty: readonly number[], mayCut: boolean): Control {
  const forms = SHIFTS.map(({ name, from, to, days }): Form => {
    const fewest = Math.min(...onDuty.filter((_, hour) => hour % 24 >= from && hour % 24 < to));
    const label = to - from === 24 ? name : `${name} ${spanText(from, to)}`;
    return {
      label,
      min: mayCut ? Math.min(0, -Math.min(3, Math.floor(fewest) - 1)) : 0,
      max: 4,
      step: 1,
      write: (value) =>
        `resources.doctor${plus(value)}${to - from === 24 ? "" : `@${days ? `${days} ` : ""}${from}-${to}`}`,
      show: shown,
      say: (value) => `${moreOrFewer(value, "doctor")}, ${uncapitalised(label)}`,
    };
  });
  return { name: "Doctors", forms };
}

function capacity(resource: string, noun: string, min: number, max: number): Control {
  const write = (value: number): string => `resources.${resource}${plus(value)}`;
  const say = (value: number): string => moreOrFewer(value, noun);
  return { name: `${capitalised(noun)}s`, forms: [{ label: "", min, max, step: 1, write, show: shown, say }] };
}

function percentage(target: string, label: string, min: number, max: number, say: Form["say"]): Form {
  return {
    label,
    min,
    max,
    step: 5,
    write: (value) => `${target}${plus(value)}%`,
    show: (value) => `${shown(value)}%`,
    say,
  };
}

const shorter = (what: string) => (value: number) =>
  `A ${Math.abs(value)}% ${value < 0 ? "shorter" : "longer"} ${what}`;

/** The slider runs from no limit to the strictest, so that further right is always a larger change. */
const limitHours = (value: number): number => 13 - value;

const BOARDING: Control = {
  name: "Wait for a ward bed",
  forms: [
    {
      label: "By a fixed time",
      min: -180,
      max: 120,
      step: 15,
      write: (value) => `durations.boarding${plus(value)}`,
      show: (value) => `${value < 0 ? "−" : "+"}${duration(Math.abs(value))}`,
      say: (value) => `A ward bed ${duration(Math.abs(value))} ${value < 0 ? "sooner" : "later"}`,
    },
    percentage("durations.boarding", "By a share", -75, 50, shorter("wait for a ward bed")),
    {
      label: "To an upper limit",
      min: 0,
      max: 12,
      step: 1,
      write: (value) => `durations.boarding<=${60 * limitHours(value)}`,
      show: (value) => `at most ${limitHours(value)} h`,
      say: (value) => `A ward bed within ${plural(limitHours(value), "hour")}`,
    },
  ],
};

function addedDoctors(name: string, resource: string, say: (value: number) => string): Control {
  const forms = [
    [10, 22],
    [8, 16],
    [16, 24],
  ].map(
    ([from, to]): Form => ({
      label: spanText(from, to),
      min: 0,
      max: 3,
      step: 1,
      write: (value) => `resources.${resource}+${value}@${from}-${to}`,
      show: shown,
      say: (value) => `${say(value)}, ${spanText(from, to)}`,
    }),
  );
  return { name, forms };
}

const PATIENTS: Control = {
  name: "Patients arriving",
  forms: [
    percentage("arrivals", "", -30, 30, (value) => `${Math.abs(value)}% ${value < 0 ? "fewer" : "more"} patients`),
  ],
};

/** Whether it has the steps of `general`, which alone can gain a fast track or a doctor at triage. */
const isGeneral = ({ steps }: Parts): boolean => steps.some(({ name }) => name === "wait for a bed");

export function controlsFor(parts: Parts): Control[] {
  const { resources, durationNames } = parts;
  const onDutyOf = (name: string): number[] | undefined => resources.find((own) => own.name === name)?.onDuty;
  const boarding = durationNames.includes("boarding") ? [BOARDING] : [];
  if (!isGeneral(parts)) {
    const more = resources.map(({ name, onDuty }) =>
      name === "doctor"
        ? doctors(onDuty, false)
        : capacity(name, inWords(name), 0, Math.max(3, Math.ceil(onDuty[12] / 2))),
    );
    return [...more, ...boarding, PATIENTS];
  }
  const beds = onDutyOf("bed")?.[0] ?? 0;
  return [
    doctors(onDutyOf("doctor") ?? [], true),
    capacity("bed", "bed", -Math.min(10, Math.floor(beds / 4)), 20),
    ...boarding,
    addedDoctors("Fast-track doctors", "fastTrack", (value) =>
      onDutyOf("fastTrack") ? moreOrFewer(value, "fast-track doctor") : `A fast track with ${plural(value, "doctor")}`,
    ),
    addedDoctors("Doctors at triage", "triageDoctor", (value) => `${plural(value, "doctor")} at triage`),
    { name: "Time for tests", forms: [percentage("durations.tests", "", -50, 25, shorter("time for tests"))] },
    PATIENTS,
  ];
}

export interface Setting {
  readonly form: Form;
  readonly value: number;
  readonly change: string;
}

/** Where the slider stands, if one of the changes is its own. */
export function settingOf({ forms }: Control, changes: readonly string[]): Setting | undefined {
  for (const form of forms) {
    for (let value = form.min; value <= form.max; value += form.step) {
      if (value !== 0 && changes.includes(form.write(value))) return { form, value, change: form.write(value) };
    }
  }
  return undefined;
}

/** Undefined for a change that no slider writes. */
export function sayChange(controls: readonly Control[], change: string): string | undefined {
  const setting = controls.map((control) => settingOf(control, [change])).find(Boolean);
  return setting?.form.say(setting.value);
}

export function scenarioName(controls: readonly Control[], changes: readonly string[]): string {
  const phrases = changes.map((change) => sayChange(controls, change) ?? change);
  return phrases.map((phrase, index) => (index === 0 ? phrase : uncapitalised(phrase))).join("; ");
}

const PRESETS: readonly (readonly [name: string, change: string])[] = [
  ["An evening doctor", "resources.doctor+1@16-24"],
  ["A weekend doctor", "resources.doctor+1@sat-sun 10-22"],
  ["Four more beds", "resources.bed+4"],
  ["A ward bed an hour sooner", "durations.boarding-60"],
  ["A ward bed within four hours", "durations.boarding<=240"],
  ["A fast track", "resources.fastTrack+1@10-22"],
  ["A doctor at triage", "resources.triageDoctor+1@10-22"],
  ["10% more patients", "arrivals+10%"],
];

export function presetsFor(controls: readonly Control[]): Preset[] {
  return PRESETS.filter(([, change]) => sayChange(controls, change)).map(([name, change]) => ({
    name,
    changes: [change],
  }));
}
