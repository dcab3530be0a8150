/** Single events, as a hospital's own program reports them. */
import { CATEGORIES, type Category, TIMESTAMPS, type Visit } from "@edtwin/sim";
import type { Values } from "./values.ts";

export const EVENT_KINDS = [...TIMESTAMPS, "cancellation"] as const;

/** Times are minutes since 1970. */
export interface VisitEvent extends Readonly<Partial<Record<Category, number>>> {
  readonly kind: (typeof EVENT_KINDS)[number];
  readonly at: number;
  /** When the sender's system recorded it. */
  readonly recordedAt?: number;
  /** It takes back the event of its kind. */
  readonly isRetracted?: boolean;
}

const FIELDS = ["kind", "at", "recordedAt", "isRetracted", ...CATEGORIES] as const;

/** Events are kept in the order in which they came. Returns `events` itself for a repeat. */
export function withEvent(events: readonly VisitEvent[] = [], event: VisitEvent): readonly VisitEvent[] {
  return events.some((other) => FIELDS.every((name) => other[name] === event[name])) ? events : [...events, event];
}

/** Of each kind, the event that was recorded last stands. Where they do not all say when, the one that came last does. */
export function valuesOfEvents(events: readonly VisitEvent[]): Values | "cancelled" {
  const values: Partial<Visit> = {};
  for (const kind of EVENT_KINDS) {
    const own = events.filter((event) => event.kind === kind);
    if (own.every(({ recordedAt }) => recordedAt !== undefined))
      own.sort((a, b) => (a.recordedAt ?? 0) - (b.recordedAt ?? 0));
    for (const event of own.slice(own.findLastIndex(({ isRetracted }) => isRetracted) + 1)) {
      if (kind === "cancellation") return "cancelled";
      values[kind] = event.at;
      for (const name of CATEGORIES) if (event[name] !== undefined) values[name] = event[name];
    }
  }
  return values;
}
