/** A lever is one thing that a department can change, with all that edtwin offers and says about it. */
import type { Questions } from "../checks/facts.ts";
import type { Department, Sources } from "../general/write.ts";
import type { Note, Wording } from "../note.ts";

export const TRUST_LEVELS = ["good", "rough", "none"] as const;
export type TrustLevel = (typeof TRUST_LEVELS)[number];

/** A reason is a note, or the key of one of the lever's own. */
export type Judgement<Key = string> = readonly [level: TrustLevel, reason: Note | Key];

/** What a lever knows of a calibrated department. */
export interface Today {
  readonly isGeneral: boolean;
  /** By resource, for each hour of the week. */
  readonly onDuty: ReadonlyMap<string, readonly number[]>;
  readonly acuities: readonly number[];
  readonly hasWards: boolean;
  /** The areas that have beds, each with its nurses' resource if they limit those. */
  readonly bedded: readonly { readonly area: string; readonly nurses?: string }[];
}

/** The department at the origin of a forecast. `boarding` is undefined where the visits do not show it. */
export type TonightsChange = Pick<UsualChange, "change" | "along"> & { readonly name?: string };

export interface Now {
  readonly hourOfDay: number;
  readonly boarding: number | undefined;
}

/** By how much a change moves its target. A percentage has become a factor. */
export interface Amount {
  readonly operator: "+" | "*" | "=" | "<=";
  readonly value: number;
}

/** One way to use a slider, such as for the evening or for the night. At 0 it changes nothing. */
export interface Scale {
  readonly label: string;
  readonly min: number;
  readonly max: number;
  readonly step: number;
  /** What follows the lever's target in the change. */
  write(value: number): string;
  /** Short, for beside the slider. */
  show(value: number): string;
}

export interface NamedChange {
  readonly name: string;
  readonly change: string;
}

export interface UsualChange extends NamedChange {
  /** A second change that goes with it. */
  readonly along?: string;
  /** As something for a board to decide. */
  readonly action: string;
}

export interface Lever<Key extends string = string> {
  /** Runs store it and GraphQL shows it as a `LeverKind`, so it must last. */
  readonly id: string;
  /** For a manager. */
  readonly name: string;
  /** What a change to it starts with, such as `resources.bed`. A model that lacks it is not offered the lever. */
  readonly target: string;
  /** The target's path in `general`, if that is another. */
  readonly path?: string;
  /** Whether only a model with a roster's grades has it, or can gain it. */
  readonly isForGrades?: boolean;
  /** Whether only a model with wards has it. */
  readonly isOfWards?: boolean;
  /** The note that every change to it gets. */
  readonly assumes?: NoInfer<Key>;
  /** Further targets whose changes get its trust. */
  readonly related?: readonly string[];
  /** What a resource counts, in the plural. */
  readonly counts?: string;
  /**
   * If `general` can gain the target: the edit from which its model is written anew, with none of the target yet, and the
   * note on what that assumes.
   */
  readonly adds?: { edit(department: Department): Department; readonly assumes: NoInfer<Key> };
  /**
   * How far the file and the facts let it be trusted, if the model fits: the first entry that is not false. Without one, the model lacks it. A lever that the
   * records can never show borrows the trust of another, and is at best rough.
   */
  readonly trust:
    | ((sources: Sources) => readonly (Judgement<NoInfer<Key>> | false)[])
    | { readonly borrowedFrom: string; readonly doubt: NoInfer<Key> };
  /** Whether no export can show what it changes. It then never leads a ranking. */
  readonly isGuess?: boolean;
  /** Whether its effect is mostly direct, and does not go through a queue. */
  readonly isDirect?: boolean;
  /** Runs store the keys, so they must last. */
  readonly notes: Readonly<Record<Key, Wording>>;
  /** A change in a manager's words, without its hours. `isNew` if the department lacks the target. */
  say?(amount: Amount, isNew: boolean): string | undefined;
  /** Its slider. No position may write a change that is refused. */
  scales?(today: Today): readonly Scale[];
  /** Ready questions. Each is offered if the slider can stand there. */
  readonly presets?: readonly NamedChange[];
  /** What every calibration of `general` ranks, and so what the board pack weighs. */
  usual?(today: Today): readonly UsualChange[];
  /** What could be done at the origin of a forecast. */
  tonight?(now: Now, bedded: Today["bedded"]): readonly TonightsChange[];
}

/** Checks that it uses only notes that it has. */
export const defineLever = <Key extends string>(lever: Lever<Key>): Lever => lever;

export const reason = (analyst: string, manager?: string): Wording => ({ topic: "limit", analyst, manager });
export const assumption = (analyst: string, manager?: string): Wording => ({ topic: "assumption", analyst, manager });

/** Corridors and late timestamps put up to this multiple of the beds in use, and the model has places for them. */
const FEW_MORE = 1.15;

/** For a lever that rests on the fact. */
export const needsTrue = (fact: keyof Questions, { questions }: Sources): Judgement<never> | false => {
  const note = questions?.[fact].find((own) => own.code !== "moreThanStatedBeds" || own.roomed > FEW_MORE * own.stated);
  return note !== undefined && ["rough", note];
};

export function areBedsMisstated(sources: Sources): boolean {
  const [, note] = needsTrue("beds", sources) || [];
  return note?.code === "moreThanStatedBeds" || note?.code === "fewerThanStatedBeds";
}

export const needsDoctor = ({ recorded }: Sources): Judgement<never> | false =>
  !recorded.doctor && ["rough", { code: "doctorNotRecorded" }];

export const needsRooming = ({ recorded, stated }: Sources): Judgement<never> | false =>
  !recorded.roomed && ["rough", { code: "roomingNotRecorded", areBedsStated: stated.beds }];
