import { expect, test } from "vitest";
import { labelReader, VOCABULARIES } from "./labels.ts";

test.each([
  ["mode", "mode", "Private ambulance", "ambulance"],
  ["mode", "mode", "Non-ambulance", "walk-in"],
  ["mode", "mode", "ambulant", "walk-in"],
  ["mode", "by_ambulance", "1", "ambulance"],
  ["mode", "walk_in", "yes", "walk-in"],
  ["mode", "mode", "1", undefined],
  ["outcome", "outcome", "Transferred to ward", "admitted"],
  ["outcome", "outcome", "Left against medical advice", "discharged"],
  ["acuity", "acuity", "3.0", "3"],
  ["acuity", "acuity", "Semi-urgent", "4"],
  ["acuity", "acuity", "-1", undefined],
  ["acuity", "acuity", "3-4", undefined],
  ["acuity", "acuity", "U0", undefined],
  ["area", "area", "Majors", "main"],
  ["area", "area", "Sub-acute", "minors"],
  ["area", "area", "Urgent Care Centre", "fast track"],
  ["area", "area", "RESUS 2", "resuscitation"],
  ["area", "fast_track", "Y", "fast track"],
  ["area", "area", "Y", undefined],
  ["activity", "event", "Discharge order", "decision"],
  ["activity", "event", "Discharge letter", undefined],
])("the %s in a column %s reads %j as %s", (field, column, label, meaning) => {
  expect(VOCABULARIES[field].meanings[labelReader(field, column)(label)]).toBe(meaning);
});
