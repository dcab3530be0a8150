import { engineNotes, saturationNotes } from "@edtwin/twin";
import { expect, test } from "vitest";
import { CROWDING_RESPONSES, trustInLevers } from "../../../twin/src/levers/trust.ts";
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
