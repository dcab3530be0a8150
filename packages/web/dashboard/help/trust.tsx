/** How far to trust an answer, and the whole simulation. */
import type { ReactNode } from "react";
import type { FinishedRun } from "../api/calibration.ts";
import type { TrustLevel } from "../api/studies.ts";
import { Badge, Notice, type Tone } from "../parts/layout.tsx";
import { plain } from "../words/plain.ts";

export const TRUST: Record<TrustLevel, { tone: Tone; name: string; meaning: string }> = {
  GOOD: { tone: "good", name: "Reliable", meaning: "Your records support the size of this effect." },
  ROUGH: { tone: "warn", name: "Rough guide", meaning: "Rely on its direction, and not on its exact size." },
  NONE: { tone: "bad", name: "Cannot tell", meaning: "Your records cannot show this effect." },
};

export function TrustBadge({ trust }: { trust: TrustLevel | null }): ReactNode {
  return trust && <Badge tone={TRUST[trust].tone}>{TRUST[trust].name}</Badge>;
}

const DOUBTS = {
  FITS: undefined,
  FITS_ROUGHLY: [
    "warn",
    "The simulation matches your records only roughly.",
    "Use it for directions, and not for exact figures.",
  ],
  DOES_NOT_FIT: ["bad", "The simulation does not match your records.", "Do not base decisions on these figures."],
  TOO_LITTLE_DATA: [
    "warn",
    "There are too few visits to check the simulation.",
    "Add more weeks before you rely on it.",
  ],
} as const;

/** What a manager must know before reading any answer. Nothing, if all is well. */
export function Doubts({ run, modelLink }: { run: FinishedRun; modelLink: string }): ReactNode {
  const { level, crowding } = run.chosen.verdict;
  const doubt = DOUBTS[level];
  const notes = run.settings.baseline?.notes ?? [];
  return (
    <>
      {doubt && (
        <Notice tone={doubt[0]}>
          <b>{doubt[1]}</b> {doubt[2]} <a href={modelLink}>See where it is off</a>
        </Notice>
      )}
      {crowding === "ABSENT" && (
        <Notice tone="warn">
          <b>Waits in your records do not grow on busy days.</b> So they cannot show what more or fewer staff or beds
          would do. That is no reason to cut either.
        </Notice>
      )}
      {notes.length > 0 && <Notice tone="info">{notes.map(plain).join(" ")}</Notice>}
    </>
  );
}
