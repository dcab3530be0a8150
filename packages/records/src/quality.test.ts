import { DAY, hourOfWeek, OUTCOMES, parseDay } from "@edtwin/sim";
import { expect, test } from "vitest";
import { csv, read, visitRows } from "./testing/exports.ts";
import { csvCell } from "./visits-file.ts";

const stays = ({ visits }) => [...visits.departure].map((end, row) => end - visits.arrival[row]);
const rowsOf = (findings) => Object.fromEntries(findings.map(({ kind, rows }) => [kind, rows]));
const iso = (minutes) => new Date(minutes * 60_000).toISOString().slice(0, 16);

test("every row is kept or set aside with its reason, and set-aside visits still arrive", async () => {
  const records = await read(`visit_id,arrival,doctor,departure
1,2024-03-01 08:00,2024-03-01 08:10,2024-03-01 09:00
1,2024-03-01 08:00,2024-03-01 08:10,2024-03-01 09:00
2,2024-03-01 09:00,,2024-03-01 08:00

3,2024-03-01 10:00,,2024-04-01 10:00
4,2024-03-01 11:00,,NULL
5,,,2024-03-01 12:00
6,2024-02-30 12:00,,2024-03-01 13:00
7,2024-03-01 13:00,2024-03-01 15:00,2024-03-01 13:30
8,Roe,Jane,2024-03-01 14:00,2024-03-01 15:00
9,2024-03-01 15:00,,1900-01-01 00:00
Total,,,9
`);
  const { visits, quality } = records.description;
  expect(rowsOf(quality.setAside)).toEqual({
    duplicate: [3],
    departureBeforeArrival: [4],
    implausibleStay: [6],
    open: [7, 12],
    noArrival: [8],
    unreadableArrival: [9],
    malformed: [11],
    notAVisit: [13],
  });
  expect(rowsOf(quality.remarks)).toEqual({ doctorOutsideStay: [10] });
  expect({ visits, rows: quality.rows, kept: quality.kept }).toEqual({ visits: 6, rows: 11, kept: 2 });
  expect(stays(records)).toEqual([60, Number.NaN, Number.NaN, Number.NaN, 30, Number.NaN]);
});

test("an event log's rows are all accounted for", async () => {
  const { description } = await read(`case,event,time
a,Arrival,2024-03-01 08:00
a,Arrival,2024-03-01 08:00
a,Lab,2024-03-01 08:30
a,Departure,2024-03-01 09:00
b,Arrival,2024-03-01 10:00
b,Triage,2024-03-01 10:05
c,Departure,2024-03-01 11:00
`);
  const counts = description.quality.setAside.map(({ kind, count }) => [kind, count]);
  expect(Object.fromEntries(counts)).toEqual({ duplicate: 1, otherActivity: 1, open: 2, noArrival: 1 });
  expect(description).toMatchObject({ visits: 2, quality: { rows: 7, kept: 2 } });
});

test("equal rows without an id are copies, unless chance explains them or the user says otherwise", async () => {
  const rows = visitRows();
  const copied = csv([...rows, rows[5], rows[9]]);
  expect(rowsOf((await read(copied)).description.quality.setAside)).toEqual({ duplicate: [302, 303] });
  expect((await read(copied, { equalRows: "keep" })).visits.length).toBe(302);
  const start = parseDay("2024-03-01") * DAY;
  const crowd = Array.from({ length: 200 }, (_, at) =>
    [0, at % 20].map((more) => [iso(start + at), iso(start + at + 60 + more)]),
  );
  const { description } = await read(csv([["arrival", "departure"], ...crowd.flat()]));
  expect(description).toMatchObject({ visits: 400, quality: { remarks: [{ kind: "lookAlike", count: 10 }] } });
});

test("a stay across a change of the clock has its true length, and doubtful times are counted", async () => {
  const file = `arrival,departure
2024-03-31 01:00,2024-03-31 04:00
2024-03-31 02:30,2024-03-31 04:00
2024-10-27 01:00,2024-10-27 04:00
2024-10-27 02:10,2024-10-27 02:40
2024-10-27 02:50,2024-10-27 02:10
`;
  const records = await read(file, { timezone: "Europe/Berlin" });
  expect(stays(records)).toEqual([120, 30, 240, 30, 20]);
  expect(rowsOf(records.description.quality.remarks)).toEqual({ skippedTime: [3], repeatedTime: [5, 6] });
  expect(stays(await read("date,arrival,departure\n2024-10-27,02:50,02:10\n", { timezone: "Europe/Berlin" }))).toEqual([
    20,
  ]);
  expect((await read(file)).description.quality.notes.join()).toContain("--timezone");
});

test("a stay beside a departure without a date tells how many midnights passed", async () => {
  expect(stays(await read("date,arrival,departure,los_hours\n2024-03-01,08:00,10:07,26.1\n"))).toEqual([26 * 60 + 7]);
});

test("outcomes are read from words and from yes-or-no columns", async () => {
  const outcomesOf = async (names, cells) => {
    const lines = cells.map((cell, at) => `2024-03-01 0${at}:00,2024-03-01 12:00,${cell}\n`);
    const { visits } = await read(`arrival,departure,${names}\n${lines.join("")}`);
    return [...visits.outcome].map((outcome) => OUTCOMES[outcome]);
  };
  expect(
    await outcomesOf("disposition", ["Home", "Ingreso", "Verlegt", "Décès", "LWBS", "Not admitted", "left", "?"]),
  ).toEqual([...OUTCOMES, "discharged", "left", undefined]);
  expect(await outcomesOf("admitted,lwbs", ["no,no", "yes,no", "no,yes"])).toEqual(["discharged", "admitted", "left"]);
});

test("gaps and unusual months are named", async () => {
  const rows = [];
  for (let day = parseDay("2023-01-01"); day <= parseDay("2023-12-31"); day++) {
    const date = iso(day * DAY).slice(5, 10);
    const visits = date >= "03-10" && date <= "03-14" ? 0 : date.startsWith("08") ? 28 : 40;
    for (let at = 0; at < visits; at++) rows.push([0, 90].map((after) => iso(day * DAY + 30 * at + after)));
  }
  const { quality } = (await read(csv([["arrival", "departure"], ...rows]))).description;
  expect(quality.gaps).toEqual([{ from: "2023-03-10", to: "2023-03-14" }]);
  expect(quality.unusualMonths).toMatchObject([
    { from: "2023-08-01", to: "2023-08-31", visitsPerDay: 28, usualVisitsPerDay: 40 },
  ]);
  expect(quality.levelShift).toBeUndefined();
});

test.each(["2023-04-10", "2023-07-16", "2023-11-20"])(
  "a lasting rise on %s is a change of level, and no month is unusual",
  async (date) => {
    const rows = [];
    for (let day = parseDay("2023-01-01"); day <= parseDay("2023-12-31"); day++) {
      const isGap = day >= parseDay("2023-02-10") && day <= parseDay("2023-02-27");
      const visits = isGap ? 0 : (day < parseDay(date) ? 30 : 42) + (day % 3) - 1;
      for (let at = 0; at < visits; at++) rows.push([0, 90].map((after) => iso(day * DAY + 30 * at + after)));
    }
    const { quality } = (await read(csv([["arrival", "departure"], ...rows]))).description;
    expect(quality).toMatchObject({ levelShift: { date }, unusualMonths: [] });
    expect(quality.notes.join()).toContain(`changed around ${date}, from 30 to 42 visits a day`);
  },
);

const WEEKDAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
/** Each stay has a length of its own, by which it can be traced. */
const undated = (count) =>
  csv([
    ["weekday", "arrival_time", "stay_minutes"],
    ...Array.from({ length: count }, (_, at) => [WEEKDAYS[at % 7], `${String(at % 24).padStart(2, "0")}15`, 20 + at]),
  ]);

test("stays without dates, or scattered over years, are a sample", async () => {
  const scattered = Array.from({ length: 50 }, (_, at) => [0, 60].map((after) => iso(3e7 + at * 40_000 + after)));
  for (const [file, cause] of [
    [undated(200), "undated"],
    [csv([["arrival", "departure"], ...scattered]), "scattered"],
  ]) {
    const { sample, quality } = (await read(file)).description;
    expect(sample).toEqual({ cause });
    expect(quality.notes.join()).toContain("--visits-per-day");
  }
  expect((await read(csv(visitRows()))).description.sample).toBeUndefined();
});

test.each([
  [2000, 30],
  [150, 200],
])(
  "a sample of %i on %i arrivals a day keeps each stay's hour, and gives it to one period",
  async (count, visitsPerDay) => {
    const records = await read(undated(count), { visitsPerDay });
    const { visits, description } = records;
    const periods = Object.values(description.sample.generated.periods);
    const days = parseDay(description.lastDate) - parseDay(description.firstDate) + 1;
    expect(visits.length).toBe(days * visitsPerDay);
    expect(visits.departure.some(Number.isNaN)).toBe(false);
    const places = Array.from({ length: count }, () => []);
    for (const [row, stay] of stays(records).entries()) if (stay > 0) places[stay - 20].push(visits.arrival[row]);
    for (const [at, arrivals] of places.entries()) {
      expect(
        new Set(arrivals.map((arrival) => periods.findIndex(({ to }) => iso(arrival).slice(0, 10) <= to))).size,
      ).toBe(1);
      expect(arrivals.map(hourOfWeek)).toContain(24 * (at % 7) + (at % 24));
    }
    expect((await read(undated(count), { visitsPerDay })).visits).toEqual(visits);
  },
);

test("text that we write cannot become a formula", () => {
  expect(["=1+1", "+1", "-1", " @x", "\t1", "a,b", "ward"].map(csvCell)).toEqual([
    "'=1+1",
    "'+1",
    "'-1",
    "' @x",
    "'\t1",
    '"a,b"',
    "ward",
  ]);
});
