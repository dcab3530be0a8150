/** A verdict's warnings in a manager's words. Runs store them as they were written, for an analyst. */

/** An empty text is for a warning that the verdict's level or its response to crowding already gives. */
const WARNINGS: readonly (readonly [RegExp, string])[] = [
  [/^The (training|validation) period has only .*/, ""],
  [/^Waits here do not grow on busy days.*/, ""],
  [/^The engine changed while this run was under way.*/, ""],
  [
    /^The file often has (\d+) patients roomed at once, and (\d+) beds were stated.*/,
    "The records often show $1 patients in beds at once, but $2 beds were stated. The others are taken to be in extra places, such as corridors. Check the number of beds.",
  ],
  [
    /^The validation period is itself unlike the training days.*/,
    "The days that were kept back as a check are unlike the other days. The department may have changed.",
  ],
  [
    /^The data are a sample of .*/,
    "The records are a sample of stays. They cannot show how waits follow crowding, so the effects are guesses.",
  ],
  [
    /^The spending cap cut the run short.*/,
    "The spending limit stopped the work early, so the estimates are less exact than they could be.",
  ],
];

/** Leaves out the notes on the baseline days, which a verdict repeats. A warning that is not known here is kept as it is. */
export function plainWarnings(warnings: readonly string[], baselineNotes: readonly string[] = []): string[] {
  return warnings
    .filter((warning) => !baselineNotes.includes(warning))
    .map((warning) => WARNINGS.reduce((text, [pattern, words]) => text.replace(pattern, words), warning))
    .filter((warning) => warning !== "");
}
