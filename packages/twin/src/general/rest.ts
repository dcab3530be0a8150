/** The part of `general` after a patient's care: results, treatment or a bed, by acuity, outcome and course. */
import type { Shares, Value } from "@edtwin/sim";
import { OUTCOMES, type Outcome, round } from "@edtwin/sim";
import { type Courses, fitCourses, LEAST_REST_SHARE, usualFactor } from "./courses.ts";
import type { Draft, Duration } from "./draft.ts";
import type { LevelProfile } from "./profile.ts";

export class RestOfStay {
  private readonly courses: readonly Courses[];
  private readonly hasCourses: boolean;
  private readonly outcomes: readonly Outcome[];

  /** `tasksOf` gives the means of the exponential tasks that come first in the span of a level's histogram. */
  constructor(
    private readonly draft: Draft,
    tasksOf: (level: LevelProfile) => number[],
  ) {
    this.courses = draft.levels.map((level) =>
      level.histogram
        ? fitCourses(level.histogram, tasksOf(level), Object.values(level.outcomes))
        : { brief: 0, long: 0, longFactor: 1, shape: 0.85 * level.afterDoctor.shape },
    );
    this.hasCourses = this.courses.some(({ brief, long }) => brief + long > 0);
    this.outcomes = OUTCOMES.filter((name) => draft.levels.some(({ outcomes }) => outcomes[name]));
  }

  attributes(): Record<string, Shares> {
    const [usual, ...others] = this.outcomes;
    const outcomes = others.map((name) => [name, this.draft.byLevel(({ outcomes }) => outcomes[name]?.share ?? 0)]);
    const courses = { brief: this.byCourses(({ brief }) => brief), long: this.byCourses(({ long }) => long) };
    return {
      ...(usual && { outcome: { shares: { [usual]: "rest", ...Object.fromEntries(outcomes) } } }),
      ...(this.hasCourses && { course: { shares: { usual: "rest", ...courses } } }),
    };
  }

  /** `taskShare` is how much of the time after the doctor the tasks typically take. */
  duration(taskShare: number): Duration {
    const { draft } = this;
    const share = Math.max(LEAST_REST_SHARE, 1 - taskShare);
    const mean = draft.byLevel(({ afterDoctor }, suffix, whom) => {
      const description = `Mean time for results, treatment and a bed${whom}`;
      return draft.parameter(`restOfStay${suffix}`, share * afterDoctor.mean, [4, 1.5 / share], "minutes", description);
    });
    const shape = this.byCourses((courses, suffix, whom) =>
      draft.parameter(`restShape${suffix}`, courses.shape, [2, 2], "", `Weibull shape of that time${whom}`),
    );
    return {
      weibull: { mean: this.hasCourses ? this.meanByCourse() : mean, shape },
      ...(this.outcomes.length > 1 && { factor: this.outcomeFactor() }),
    };
  }

  private byCourses(value: (courses: Courses, suffix: string, whom: string) => Value): Value {
    const { draft } = this;
    return draft.byLevel((level, suffix, whom) => value(this.courses[draft.levels.indexOf(level)], suffix, whom));
  }

  private meanByCourse(): Value {
    const times = (factor: (courses: Courses) => number): Value =>
      this.byCourses((courses, suffix) => `${round(factor(courses) * usualFactor(courses), 3)} * restOfStay${suffix}`);
    return { by: "course", values: { brief: 0, usual: times(() => 1), long: times(({ longFactor }) => longFactor) } };
  }

  private outcomeFactor(): Value {
    const factors = this.outcomes.map((name) => [
      name,
      this.draft.byLevel(({ outcomes }) => outcomes[name]?.stayFactor ?? 1),
    ]);
    return { by: "outcome", values: { ...Object.fromEntries(factors), other: 1 } };
  }
}
