import type { Program } from "../compile/program.ts";
import { brief } from "../expression/cases.ts";
import { APPOINTMENT_WEEKS, Fault, MAX_EVENTS_A_PATIENT, MAX_ROUNDS, MAX_THREADS } from "../portable/instructions.ts";
import { acuityLabel } from "../visits.ts";

/** Throws a fault of the core as a message, with the line of the model that it comes from. */
export function raiseFault(program: Program, fault: Fault, index: number, detail: number): never {
  const { claims, places } = program;
  switch (fault) {
    case Fault.Duration:
      return program.durations[index].where.fail(
        `this duration came to ${brief(detail)} minutes. Keep its formulas within their ranges.`,
      );
    case Fault.Share:
      return places[index].fail(`a share came to ${brief(detail)}. Keep it between 0 and 1.`);
    case Fault.EndlessLoop:
      return places[index].fail(`an endless loop: one patient went round ${detail} times. Give it an end.`);
    case Fault.EndlessReaction:
      return program.reactions[index].where.fail(
        `an endless loop: one patient reacted ${MAX_ROUNDS} times. Does a reaction set itself off?`,
      );
    case Fault.TooManyThreads:
      return program.where
        .at("process")
        .fail(`more than ${MAX_THREADS} steps are under way at once. Is a loop endless?`);
    case Fault.TooManyEvents:
      return program.where
        .at("process")
        .fail(`it takes over ${MAX_EVENTS_A_PATIENT} events a patient. Use fewer, longer steps.`);
    case Fault.NobodyMay:
      return claims[index].where.impasse(
        `nobody may do "${claims[index].step}" for a patient of acuity ${acuityLabel(program.acuityLevels[detail])}. ` +
          'Widen a "when".',
      );
    case Fault.NoAppointment:
      return program.books[index].where.impasse(
        `no appointment is free for ${APPOINTMENT_WEEKS} weeks. Roster more staff, or reserve fewer places.`,
      );
    case Fault.Deadlock:
      return claims[index].where.impasse(
        `a deadlock: "${claims[index].step}" waits for ${program.resources[detail].name}, all held by patients who are ` +
          "themselves waiting. Take these resources in one step, or always in the same order.",
      );
    case Fault.Stalled:
      return claims[index].where.impasse(
        `nobody can do "${claims[index].step}": what it needs is never allowed, on duty and free at the same time.`,
      );
  }
}
