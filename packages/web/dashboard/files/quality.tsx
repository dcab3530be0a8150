import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../../src/graphql.ts";
import { Notes, Notice } from "../parts/layout.tsx";
import { inPageWords } from "../setup/reading-options.ts";
import { count, periodText, plural } from "../words/format.ts";

export const QUALITY = graphql(`fragment quality on QualityReport {
  rows kept notes setAside { kind description count } remarks { kind description count } gaps { from to }
  unusualMonths { from visitsPerDay usualVisitsPerDay } }`);

type Quality = ResultOf<typeof QUALITY>;

/** The API's descriptions complete "A row that ...". */
export function findingText(
  { kind, description, count: rows }: Quality["remarks"][number],
  isSetAside: boolean,
): string {
  if (kind === "lookAlike")
    return `${plural(rows, "row looks", "rows look")} exactly like another. Without a visit number they may be different patients, so all are kept.`;
  return `${plural(rows, "row")} ${isSetAside ? "set aside" : "kept with a remark"}: ${rows === 1 ? "it" : "each"} ${inPageWords(description)}.`;
}

export function QualityNotes({ quality }: { quality: Quality }): ReactNode {
  const month = (date: string): string =>
    new Date(date).toLocaleDateString("en-GB", { month: "long", year: "numeric", timeZone: "UTC" });
  const notes = [
    ...quality.setAside.map((finding) => findingText(finding, true)),
    ...quality.remarks.map((finding) => findingText(finding, false)),
    ...quality.gaps.map(({ from, to }) => `No records from ${periodText(from, to)}.`),
    ...quality.unusualMonths.map(
      (own) =>
        `${month(own.from)} is unusual: ${count(own.visitsPerDay)} visits a day against ${count(own.usualVisitsPerDay)}.`,
    ),
    ...quality.notes.map(inPageWords),
  ];
  return notes.length > 0 ? <Notes notes={notes} /> : <Notice tone="good">No faults were found.</Notice>;
}
