import { parseModel, Sample, UTC } from "@edtwin/sim";
import { engineNotes, saturationNotes } from "@edtwin/twin";
import { expect, test } from "vitest";
import { sampleOf } from "../../../sim/src/testing/sample.ts";
import { CROWDING_RESPONSES, trustInLevers } from "../../../twin/src/levers/trust.ts";
import { chooseBaseline } from "../../../twin/src/observed/baseline.ts";
import { MODELLING_WORDS } from "../testing/modelling-words.ts";
import { plain } from "./plain.ts";

test("no note that the method can give on a lever keeps a modelling word", () => {
  const all = (value) => new Proxy({}, { get: () => value });
  const sources = [
    undefined,
    ...[true, false].flatMap((has) => [true, false].map((is) => ({ recorded: all(has), stated: all(is) }))),
  ];
  const reasons = sources.flatMap((own) =>
    CROWDING_RESPONSES.flatMap((response) => [true, false].flatMap((fits) => trustInLevers(own, response, fits))),
  );
  const notes = [
    ...reasons.map(({ reason }) => reason),
    ...engineNotes(1, 2),
    ...saturationNotes({ shareSaturated: 0.1, effects: [{}] }),
  ];
  expect(notes.filter((note) => MODELLING_WORDS.test(note)).length).toBeGreaterThan(5);
  expect(notes.map(plain).filter((note) => MODELLING_WORDS.test(note))).toEqual([]);
});

test("the note on a lasting rise in arrivals names no option of the command", () => {
  const model = parseModel("version: 1\nname: a\narrivals: { perHour: 3.5 }\nprocess: [{ delay: stay, duration: 90 }]");
  const all = sampleOf(model, { days: 200 });
  // The first 140 days' patients are spread over twice the time, and half of them fall before the period.
  const rise = (all.ranges[0].first + 140) * 1440;
  const arrival = all.table.arrival.map((time) => (time < rise ? 2 * time - rise : time));
  const { notes } = chooseBaseline(new Sample({ ...all.table, arrival }, UTC, all.ranges), []);
  expect(notes).toEqual([expect.stringContaining("--baseline")]);
  expect(plain(notes[0])).toMatch(/^Arrivals rose .* The answers start from the days since \d+ \w+ \d{4}\.$/);
});
