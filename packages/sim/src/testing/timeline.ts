import { FIRST_GENERATED_DAY } from "../arrivals/dates.ts";
import { DAY } from "../local-time.ts";
import { parseModel } from "../model/model.ts";
import { simulateReplication } from "../simulation.ts";
import { OUTCOMES, TIMESTAMPS } from "../visits.ts";

/** A model from its sections, written at any indentation. */
export function modelOf(sections) {
  const [indent] = /^ *(?=\S)/m.exec(sections);
  return parseModel(`version: 1\nname: test${sections.replaceAll(`\n${indent}`, "\n")}`, "test.yaml");
}

const minute = (time) => Number((time - FIRST_GENERATED_DAY * DAY).toFixed(4));

/**
 * Runs a model from Monday 00:00. `steps` has a line for each step that started, in that order:
 * "PATIENT STEP FROM-TO RESOURCES", and how it ended unless it completed. `visits` has "ARRIVAL-DEPARTURE OUTCOME".
 */
export function timeline(sections, settings = {}) {
  const [spans, visits, trace] = [[], [], []];
  const indicators = simulateReplication(modelOf(sections), settings, 0, {
    visit: (visit) => visits.push({ ...visit }),
    trace(entry) {
      const { patient, step, event, resources } = entry;
      trace.push({ ...entry, time: minute(entry.time) });
      if (event === "started") spans.push({ patient, step, from: minute(entry.time), resources });
      const open = spans.find((span) => span.patient === patient && span.step === step && span.to === undefined);
      if (open && event !== "posted" && event !== "started") Object.assign(open, { to: minute(entry.time), event });
    },
  });
  visits.sort((a, b) => a.arrival - b.arrival);
  return {
    indicators,
    trace,
    steps: spans.map(({ patient, step, from, to, resources, event }) =>
      [patient, step, `${from}-${to}`, ...resources, ...(event === "completed" ? [] : [event])].join(" "),
    ),
    visits: visits.map(
      ({ arrival, departure, outcome }) => `${minute(arrival)}-${minute(departure)} ${OUTCOMES[outcome]}`,
    ),
    stamps: visits.map(({ triage, doctor }) => [minute(triage), minute(doctor)]),
  };
}

/** The scored visits in order of arrival, with times as minutes from Monday 2024-01-01 00:00. */
export function visitsOf(sections, settings = {}, replication = 0) {
  const visits = [];
  simulateReplication(modelOf(sections), settings, replication, {
    visit: (visit) =>
      visits.push({ ...visit, ...Object.fromEntries(TIMESTAMPS.map((name) => [name, minute(visit[name])])) }),
  });
  return visits.sort((a, b) => a.arrival - b.arrival);
}
