/**
 * The method's notes are written for an analyst, and runs store them as they were written. This puts them into words for a
 * manager's page.
 */
import { dateText } from "./format.ts";

const DATE = /\b\d{4}-\d\d-\d\d\b/g;

const PHRASES: readonly (readonly [RegExp, string])[] = [
  [/The model does not fit the validation period/g, "The simulation does not match your records"],
  [/The model fits, if/g, "The simulation matches your records, if"],
  [
    /The calibration found no other plausible values, so the intervals hold only the simulation's noise/g,
    "The ranges allow only for chance, so they may be too narrow",
  ],
  [
    /The department saturates in (\d+%) of the replications\. They are left out, so the means/g,
    "Queues grow without end in $1 of the simulated periods. Those are left out, so the averages",
  ],
  [
    /The engine has changed since the calibration, .*/g,
    "edtwin has been upgraded since it learned this department. Update the simulation to be sure.",
  ],
  [
    / If the change is to last, name those days with --baseline\./g,
    " If the change is to last, an analyst can start from those days instead.",
  ],
  [
    /What-ifs start from the days since ([\d-]+); name others with --baseline\./g,
    "The answers start from the days since $1.",
  ],
  [/: at most (\d+%) at (.+)\.$/g, " is unlikely. The chance is highest at $2, at $1."],
  [/: under 1% in every hour\.$/g, " is very unlikely."],
  [/: likely from (.+), and up to (.+%) at (.+)\.$/g, " is likely from $1. The chance is highest at $3, at $2."],
  [/has not beaten the baseline, a simple/g, "has done no better than a simple"],
  [/[Cc]alibrate again/g, "update the simulation"],
  [/ The counts are those of [\d-]+ [\d:]+\./g, ""],
  [/what-ifs/g, "the answers"],
  [/and calibrate again/g, "and update the simulation"],
  [/\bintervals\b/g, "ranges"],
  [/\b([Tt]he) model/g, "$1 simulation"],
  [/was inferred/g, "was estimated"],
  [/or inferred/g, "or estimated"],
  [/from (\d+) to (\d+) h\b/g, "from $1:00 to $2:00"],
  [/\b(\d):00/g, "0$1:00"],
];

export function plain(note: string): string {
  return PHRASES.reduce((text, [phrase, words]) => text.replace(phrase, words), note).replace(DATE, dateText);
}
