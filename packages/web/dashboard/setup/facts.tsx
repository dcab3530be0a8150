/** Stating a department's beds and staff. */
import { NumberInput, Title } from "@mantine/core";
import type { ReactNode } from "react";
import type { SchemaType } from "../../src/graphql.ts";
import type { Department } from "../api/departments.ts";
import { More, Notice } from "../parts/layout.tsx";
import { WeekEditor } from "../roster/grid.tsx";
import { evenWeek, onDutyOf, rosterText, type Week, weekOf } from "../roster/week.ts";
import { DAY_NAMES, hourText } from "../words/format.ts";

/** A week with nobody on duty is one that has not been stated. */
export interface Facts {
  readonly beds: number | string;
  readonly doctors: Week;
  readonly fastTrack: Week;
  readonly triageNurses: Week;
}

export const NO_FACTS: Facts = {
  beds: "",
  doctors: evenWeek(0),
  fastTrack: evenWeek(0, [10, 22]),
  triageNurses: evenWeek(0),
};

export function factsOf({ facts: { beds, onDuty } }: Department): Facts {
  const week = (name: keyof typeof onDuty): Week => (onDuty[name] ? weekOf(onDuty[name]) : NO_FACTS[name]);
  return {
    beds: beds ?? "",
    doctors: week("doctors"),
    fastTrack: week("fastTrack"),
    triageNurses: week("triageNurses"),
  };
}

const isStated = ({ staff }: Week): boolean => staff.flat().some(Boolean);

export function factsInput({ beds, doctors, fastTrack, triageNurses }: Facts): SchemaType<"DepartmentFactsInput"> {
  const text = (week: Week): string | null => (isStated(week) ? rosterText(week) : null);
  return {
    beds: Number(beds) || null,
    doctors: text(doctors),
    fastTrack: text(fastTrack),
    triageNurses: text(triageNurses),
  };
}

function Gap({ week }: { week: Week }): ReactNode {
  const hour = isStated(week) ? onDutyOf(week).indexOf(0) : -1;
  return (
    hour >= 0 && (
      <Notice tone="warn">
        Nobody is on duty at {hourText(hour % 24)} on {DAY_NAMES[Math.floor(hour / 24)]}s. If that is not so, fill in
        every shift.
      </Notice>
    )
  );
}

export function FactsEditor({ facts, onChange }: { facts: Facts; onChange(facts: Facts): void }): ReactNode {
  const roster = (name: Exclude<keyof Facts, "beds">, label: string, about: string): ReactNode => (
    <>
      <div>
        <Title order={3} fw={500}>
          {label}
        </Title>
        <p className="quiet">{about}</p>
      </div>
      <WeekEditor label={label} week={facts[name]} onChange={(week) => onChange({ ...facts, [name]: week })} />
      {name !== "fastTrack" && <Gap week={facts[name]} />}
    </>
  );
  return (
    <>
      <NumberInput
        label="Beds"
        description="How many patients can be in a bed or cubicle at once"
        maw={360}
        min={1}
        max={2000}
        allowDecimal={false}
        value={facts.beds}
        onChange={(beds) => onChange({ ...facts, beds })}
      />
      {roster(
        "doctors",
        "Doctors",
        "Those who see patients in the main area. If you leave them all at 0, edtwin estimates them, and its answers about doctors are rougher.",
      )}
      <More
        label="A fast track, and triage nurses"
        isOpen={isStated(facts.fastTrack) || isStated(facts.triageNurses) || undefined}
      >
        {roster(
          "fastTrack",
          "Fast-track doctors",
          "Leave 0 for the hours in which it is closed, or for all if you have none.",
        )}
        {roster("triageNurses", "Triage nurses", "If you leave them all at 0, edtwin estimates them.")}
      </More>
    </>
  );
}
