import { expect, test } from "vitest";
import { buildBundle } from "../fitness/bundle.ts";
import { buildObjective } from "../fitness/objective.ts";
import { DAY, UTC } from "../local-time.ts";
import { sampleOf } from "../testing/sample.ts";
import { modelOf, visitsOf } from "../testing/timeline.ts";
import { AREAS, emptyVisit, OUTCOMES, VisitTableBuilder } from "../visits.ts";
import { FIRST_GENERATED_DAY } from "./dates.ts";
import { buildReplay, shortened } from "./replay.ts";

const BOARDING = `
  arrivals: { replayed: [outcome, area] }
  patients:
    outcome: { shares: { transferred: 1 } }
    area: { shares: { minors: 1, main: 0 } }
  process:
    delay: boarding
    records: decision
    duration:
      empirical: { shares: [0, 1], minutes: [10, 10], scale: 3 }
      recorded: [decision, departure]
      factor: 0.5
      offset: 1
      max: 200`;

function replayFor(extraColumns) {
  const builder = new VisitTableBuilder();
  const rows = [
    ["admitted", "main", 100],
    ["left", "fast track", Number.NaN],
    ["unknown", "unknown", 0],
    ["died", "minors", 1000],
  ];
  for (const [row, [outcome, area, boarding]] of rows.entries()) {
    const arrival = FIRST_GENERATED_DAY * DAY + row;
    const labels = { outcome: OUTCOMES.indexOf(outcome), area: AREAS.indexOf(area) };
    builder.add({
      ...emptyVisit(),
      ...labels,
      arrival,
      decision: arrival + 2000 - boarding,
      departure: arrival + 2000,
    });
  }
  const range = { first: FIRST_GENERATED_DAY, last: FIRST_GENERATED_DAY };
  return JSON.parse(JSON.stringify(buildReplay(builder.finish(), UTC, range, () => false, extraColumns)));
}

const story = (replay) =>
  visitsOf(BOARDING, { replays: [replay] }).map(
    ({ outcome, area, decision, departure }) => `${OUTCOMES[outcome]} ${AREAS[area]} ${departure - decision}`,
  );

test("replayed patients keep their outcome, area and interval, and draw what they lack", () => {
  expect(story(replayFor(["outcome", "area", "decision..departure"]))).toEqual([
    "admitted main 51",
    "transferred minors 16",
    "transferred minors 1",
    "died minors 200",
  ]);
});

test("a replay without the extra columns draws everything", () => {
  expect(replayFor([])).not.toHaveProperty("extras");
  expect(new Set(story(replayFor([])))).toEqual(new Set(["transferred minors 16"]));
});

test("a bundle carries only the columns that its model asks for, and names the timestamps that the data have", () => {
  const model = modelOf(`
    arrivals: { perHour: 2, replayed: [outcome] }
    process:
      - { delay: a, duration: 5, records: roomed }
      - { delay: b, duration: { exponential: { mean: 60 }, recorded: [decision, departure] }, records: decision }`);
  const sample = sampleOf(model, { days: 14 });
  const { replays, recorded } = buildBundle(model, buildObjective(model, sample, {}), sample, () => false);
  expect(recorded).toEqual(["roomed", "decision"]);
  expect(Object.keys(replays[0].extras)).toEqual(["outcome", "decision..departure"]);
  const half = shortened(replays[0], 0.5);
  expect(half.extras.outcome).toHaveLength(half.times.length);
});

test("a shortened replay lies where it is asked to, with its own warm-up and the recorded arrivals", () => {
  const model = modelOf("\narrivals: { perHour: 2 }\nprocess: { delay: a, duration: 5 }");
  const sample = sampleOf(model, { days: 20 });
  const [whole] = buildBundle(model, buildObjective(model, sample, {}), sample, () => false).replays;
  const instants = ({ start, times }, from, to) =>
    times.map((time) => start + time).filter((at) => at >= from && at < to);
  const parts = [0, 0.5, 1].map((position) => shortened(whole, 0.2, position));
  expect(parts.map(({ start, from, to }) => [start, from, to].map((at) => (at - whole.from) / 1440))).toEqual([
    [-2, 0, 4],
    [6, 8, 12],
    [14, 16, 20],
  ]);
  for (const part of parts)
    expect(instants(part, part.start, part.to)).toEqual(
      instants(whole, part.start, part.to).map((at) => expect.closeTo(at, 6)),
    );
});

test("replaying the area needs an attribute for it", () => {
  expect(() => visitsOf("\narrivals: { replayed: [area] }\nprocess: { delay: x, duration: 1 }")).toThrow(
    /line 3 .*give patients an "area"/,
  );
});
