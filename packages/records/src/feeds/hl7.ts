/** Reads a file of HL7 v2 ADT messages, which may be repeated, cancelled and in any order. */
import { InputError } from "@edtwin/sim";
import type { Source } from "../formats/source.ts";
import type { TextFile } from "../formats/text.ts";
import { LIMITS } from "../limits.ts";
import { type FeedVisit, feedSource } from "./feed-table.ts";
import { standingEvents } from "./hl7-cancellations.ts";
import { type AdtEvent, EventReader, isEmergency } from "./hl7-events.ts";
import { hl7Messages } from "./hl7-messages.ts";
import { visitOfEvents } from "./hl7-visit.ts";
import { placeNamed } from "./places.ts";

const DAMAGED_SHARE = 0.1;
/** A unit is the department's if this share of its messages is of class E. The rest are about boarders. */
const EMERGENCY_SHARE = 0.25;

/** Tells the department's units by their names, and else by the class of the patients in them. */
function departmentTest(events: readonly AdtEvent[]): (unit: string) => boolean {
  const counts = new Map<string, { all: number; emergency: number }>();
  for (const event of events) {
    if (!event.unit) continue;
    const { all = 0, emergency = 0 } = counts.get(event.unit) ?? {};
    // A move to a ward may be sent before the class is changed.
    counts.set(event.unit, {
      all: all + 1,
      emergency: emergency + Number(isEmergency(event)) * (event.type === "A02" ? EMERGENCY_SHARE : 1),
    });
  }
  return (unit) => {
    const { isDepartment, isWard } = placeNamed(unit);
    const { all = 1, emergency = 0 } = counts.get(unit) ?? {};
    return isDepartment || (!isWard && emergency >= EMERGENCY_SHARE * all);
  };
}

/** A42 and A50 give a visit another number, so all numbers that they link are one visit. */
function byVisit(events: readonly AdtEvent[]): AdtEvent[][] {
  const linked = new Map<number, number>();
  const finalKey = (key: number): number => {
    let last = key;
    for (let next = linked.get(last); next !== undefined; next = linked.get(last)) last = next;
    if (last !== key) linked.set(key, last);
    return last;
  };
  for (const { formerKey, visitKey } of events) {
    if (formerKey !== undefined && finalKey(formerKey) !== finalKey(visitKey))
      linked.set(finalKey(formerKey), finalKey(visitKey));
  }
  const visits = new Map<number, AdtEvent[]>();
  for (const event of events) {
    const key = finalKey(event.visitKey);
    if (!visits.get(key)?.push(event)) visits.set(key, [event]);
  }
  return [...visits.values()];
}

async function readEvents(text: TextFile): Promise<{ events: AdtEvent[]; notes: string[] }> {
  const reader = new EventReader();
  const events = new Map<number, AdtEvent>();
  const damaged: number[] = [];
  let [messages, others, repeats] = [0, 0, 0];
  for await (const batch of hl7Messages(text)) {
    for (const message of batch) {
      const read = reader.read(message);
      messages++;
      if (read === "other") others++;
      else if (read === "damaged") damaged.push(message.number);
      else if (events.has(read[0].messageKey)) repeats++;
      else for (const event of read) events.set(event.messageKey, event);
    }
  }
  const fault = "no type, no time or no visit number (PV1-19 or PID-18)";
  if (damaged.length > Math.max(events.size > 0 ? 1 : 0, DAMAGED_SHARE * (messages - others)))
    throw new InputError(
      `${text.file.name}, message ${damaged[0]} has ${fault}, as ${damaged.length} of ${messages} messages do. Export them with these fields.`,
    );
  if (events.size === 0)
    throw new InputError(
      `${text.file.name} holds HL7 messages, but no ADT message about a visit. Export the ADT feed.`,
    );
  const notes = [
    `A row is a visit, numbered by its first message. Of ${messages} messages, ${repeats} repeat another and ${others} are not about a visit's course.`,
    damaged.length > 0 && `Messages with ${fault}, which are not used: ${damaged.length}, from message ${damaged[0]}.`,
  ];
  return { events: [...events.values()], notes: notes.filter((note) => note !== false) };
}

export async function hl7Source(text: TextFile): Promise<Source> {
  const { events, notes } = await readEvents(text);
  const isDepartment = departmentTest(events);
  const visits = byVisit(events).map((own): FeedVisit => {
    const [{ number }] = own;
    if (!own.some(isEmergency)) return { number, setAside: "otherEncounter" };
    if (own.length > LIMITS.messagesOfVisit) {
      throw new InputError(
        `${text.file.name}, message ${number}: its visit is past the limit of 2,000 messages. Check that PV1-19 gives each visit a number of its own.`,
      );
    }
    const standing = standingEvents(own);
    return standing.some(isEmergency)
      ? visitOfEvents(standing, number, isDepartment)
      : { number, setAside: "cancelled" };
  });
  if (visits.some(({ doctor }) => doctor))
    notes.push(
      "The doctor's time is when PV1-7 first names one, which may be before the patient is seen. Leave it out with --map doctor=.",
    );
  return feedSource("HL7 v2 ADT", visits, notes);
}
