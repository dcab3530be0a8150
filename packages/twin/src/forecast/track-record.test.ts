import { DAY, emptyVisit, HOUR, UTC, VisitTableBuilder } from "@edtwin/sim";
import { expect, test } from "vitest";
import { meanScore } from "./scores.ts";
import { addTrackRecords, scoreIssued, trackRecordHeadline } from "./track-record.ts";

const START = 20_000 * DAY;
const ORIGIN = START + 10 * DAY;

/** Ten patients an hour, who each wait 20 minutes and stay two hours. So 20 are always present. */
function clockwork(isMissing = () => false) {
  const builder = new VisitTableBuilder();
  for (let arrival = START + 1; arrival < START + 14 * DAY; arrival += 6)
    if (!isMissing(arrival)) builder.add({ ...emptyVisit(), arrival, doctor: arrival + 20, departure: arrival + 120 });
  return builder.finish();
}

const flat = (value) => Array(12).fill(value);
const issued = (origin) => ({
  origin,
  curves: { census: flat({ mean: 23, variance: 23 }), doorToDoctor: flat({ mean: 15, variance: 1 }) },
  usual: { arrivals: flat(10) },
  baselines: { census: flat([26, 32]), doorToDoctor: flat([null, 20]) },
});
const counts = (byHour) => byHour.map(({ count }) => count).join("");

test("an hour is scored once it has passed, and a wait a day later", () => {
  const forecasts = [issued(ORIGIN), issued(ORIGIN + HOUR), issued(ORIGIN + 90)];
  const early = scoreIssued(clockwork(), UTC, forecasts, ORIGIN + 3 * HOUR + 10);
  expect([counts(early.census), counts(early.doorToDoctor)]).toEqual(["321000000000", "000000000000"]);
  expect(meanScore(early.census[0])).toMatchObject({ error: 3, bias: 3, shareWithin90: 1, relativeError: 0.5 });
  expect(trackRecordHeadline(early)).toMatch(/off by 3.0 .* too early/);

  const late = scoreIssued(clockwork(), UTC, forecasts, ORIGIN + 2 * DAY);
  expect(meanScore(late.doorToDoctor[11])).toMatchObject({ count: 3, bias: -5, shareWithin90: 0, relativeError: null });
  expect(trackRecordHeadline(addTrackRecords(Array(24).fill(late)))).toContain("50% smaller");
});

test("a silent feed is not scored as an empty department", () => {
  const visits = clockwork((arrival) => arrival > ORIGIN + 2 * HOUR && arrival < ORIGIN + 7 * HOUR);
  expect(counts(scoreIssued(visits, UTC, [issued(ORIGIN)], ORIGIN + 2 * DAY).census)).toBe("110000011111");
});
