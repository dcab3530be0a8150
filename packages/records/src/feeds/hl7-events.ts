/** Keeps of an ADT message what bears on a visit's course. Names and other identifiers go no further. */
import { fingerprint } from "../cells/words.ts";
import { detached } from "../formats/source.ts";
import { ACUITY_CODES, secondsOf, understood } from "./feed-table.ts";
import type { Message, Segment } from "./hl7-messages.ts";

/** Pre-admissions, and changes to a person and not to a visit. */
const NOT_OF_A_VISIT = /^A(05|18|19|20|24|28|29|3[014-9]|4[013-9]|6\d)$/;
const MAX_REMEMBERED = 50_000;
/** What a damaged message has. */
export const DAMAGE = "no type, no time or no visit number (PV1-19 or PID-18)";

/** What a message says that a later cancellation may take back. Undefined is unchanged, and the empty text erased. */
export interface Facts {
  /** PV1-2. */
  patientClass?: string;
  /** The point of care, and the room and bed, of PV1-3. */
  unit?: string;
  bed?: string;
  /** PV1-44 and PV1-45. */
  start?: string;
  end?: string;
  outcome?: string;
}

export interface AdtEvent extends Facts {
  readonly number: number;
  readonly visitKey: number;
  /** The visit that an A42 or an A50 turns into this one. */
  readonly formerKey?: number;
  /** The same for a message that is sent twice. */
  readonly messageKey: number;
  /** Such as A04. */
  readonly type: string;
  readonly time?: string;
  /** In seconds: when it took place, and when it was sent. */
  readonly occurred: number;
  readonly sent: number;
  readonly hospital?: string;
  readonly hasDoctor: boolean;
  readonly acuity?: string;
  readonly acuityTime?: string;
  readonly mode?: string;
}

export function isEmergency({ patientClass = "" }: Facts): boolean {
  return /^(E|ER|ED|EMER|EMERGENCY)$/.test(patientClass);
}

export function isInpatient({ patientClass = "" }: Facts): boolean {
  return /^(I|IP|IMP|INPATIENT|OBS|OBSERVATION)$/.test(patientClass);
}

export class EventReader {
  private readonly labels = new Map<string, string>();

  /** Two hospitals may use one visit number, so by default a visit's key is made of both. */
  constructor(private readonly keyText = (id: string, hospital: string | undefined): string => `${hospital} ${id}`) {}

  /** One event for each PV1, as an A17 has two. A message that should have one and does not is "damaged". */
  read({ number, segments }: Message): AdtEvent[] | "other" | "damaged" {
    const [header] = segments;
    const first = (name: string): Segment | undefined => segments.find((segment) => segment.name === name);
    const [kind, trigger] = header.components(9);
    const type = trigger || first("EVN")?.text(1) || "";
    if (!kind) return "damaged";
    if (kind !== "ADT" || NOT_OF_A_VISIT.test(type)) return "other";
    const time = [first("EVN")?.time(6), first("EVN")?.time(2), header.time(7)].find(
      (text) => text?.includes("T") && !Number.isNaN(secondsOf(text)),
    );
    const occurred = secondsOf(time);
    const hospital = this.shared(header.components(4).find(Boolean));
    const keyOf = (id: string | undefined): number | undefined =>
      id ? fingerprint(this.keyText(id, hospital)) : undefined;
    const [patients, visits] = ["PID", "PV1"].map((name) => segments.filter((segment) => segment.name === name));
    const events = visits.flatMap((visit, at): AdtEvent[] => {
      const byPatient = patients[at]?.text(3) && visit.text(44) && `${patients[at].text(3)} ${visit.text(44)}`;
      const visitKey = keyOf(visit.text(19) || patients[at]?.text(18) || byPatient);
      if (visitKey === undefined || !/^A\d\d$/.test(type) || !time) return [];
      const [unit, room, bed] = visit.components(3).map((part) => (part === '""' ? "" : part));
      return [
        {
          number,
          visitKey,
          formerKey: type === "A42" || type === "A50" ? keyOf(first("MRG")?.text(5)) : undefined,
          messageKey: fingerprint(`${hospital} ${header.text(3)} ${header.text(10)} ${type} ${time}`, visitKey),
          type: this.shared(type) ?? "",
          time,
          occurred,
          sent: secondsOf(header.time(7)) || occurred,
          hospital,
          patientClass: this.shared(visit.text(2)?.toUpperCase()),
          unit: this.shared(unit || undefined),
          bed: this.shared([room, bed].filter(Boolean).join(" ") || undefined),
          start: visit.time(44),
          end: visit.time(45),
          outcome: this.shared(understood("outcome", visit.components(36)) ?? visit.text(36)),
          hasDoctor: visit.components(7).some((part) => part !== "" && part !== '""'),
          mode: this.shared(understood("mode", first("PV2")?.components(38) ?? []) ?? first("PV2")?.text(38)),
          ...this.acuityOf(segments),
        },
      ];
    });
    return events.length > 0 ? events : "damaged";
  }

  private acuityOf(segments: readonly Segment[]): Pick<AdtEvent, "acuity" | "acuityTime"> {
    for (const segment of segments.filter(({ name }) => name === "OBX")) {
      const [names, values] = [segment.components(3), segment.components(5)];
      const isCoded = ACUITY_CODES.includes(names[0]);
      if (!isCoded && !names.some((name) => /acuity|\b(esi|ctas)\b|triage (level|category)/i.test(name))) continue;
      const acuity = understood("acuity", values) ?? (isCoded ? segment.text(5) : undefined);
      if (acuity) return { acuity: this.shared(acuity), acuityTime: segment.time(14) };
    }
    return {
      acuity: this.shared(understood("acuity", segments.find(({ name }) => name === "PV2")?.components(40) ?? [])),
      acuityTime: undefined,
    };
  }

  /** One copy of each label, which also frees the block of the file that it was cut from. */
  private shared(label: string | undefined): string | undefined {
    if (!label) return label;
    const copy = this.labels.get(label) ?? detached(label.slice(0, 200));
    if (this.labels.size < MAX_REMEMBERED && label.length <= 200) this.labels.set(copy, copy);
    return copy;
  }
}
