import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { csv, read, VISITS, visitRows, written, xlsx } from "./testing/exports.ts";

const plain = visitRows();
const times = "2024-03-01 08:00,2024-03-01 09:00";
const stays = ({ visits }) => [...visits.departure].map((end, row) => end - visits.arrival[row]);
const firstDate = ({ description }) => description.firstDate;

test.each([
  {
    file: "arrival,departure\n01/02/2024 08:00,01/02/2024 09:00\n",
    message: /row 2: the order of day and month in "01\/02\/2024".*--date-order dmy for 2024-02-01.*mdy for 2024-01-02/,
    options: { dateOrder: "mdy" },
    look: firstDate,
    result: "2024-01-02",
  },
  {
    file: "arrival,los\n2024-03-01 08:00,3\n",
    message: /row 2: "3" in "los" has no unit.*--units stay=/,
    options: { units: { stay: "hours" } },
    result: [180],
  },
  {
    file: "arrival;los_min\n2024-03-01 08:00;1.200\n",
    message: /row 2: "1.200".*decimals or thousands.*--decimal/,
    options: { decimal: "comma" },
    result: [1200],
  },
  {
    file: "arrival,los_min\n2024-03-01 08:00,12:30\n",
    message: /row 2: "12:30".*h:mm or m:ss.*--units/,
    options: { units: { stay: "minutes" } },
    result: [12.5],
  },
  {
    file: `arrival,ed_departure,ed_exit\n${times},2024-03-04 10:00\n`,
    message: /"ed_departure" and "ed_exit" could each be the departure.*--map departure=/,
    options: { mapping: { departure: "ED departure" } },
    result: [60],
  },
  {
    file: "arrival,ed_los_min,discharge\n2024-03-01 08:00,200,2024-03-04 10:00\n",
    message: /"discharge" gives a mean stay of 4440 minutes, and "ed_los_min" one of 200.*--map stay=/,
    options: { mapping: { stay: "ed_los_min" } },
    result: [200],
  },
  {
    file: `t1,t2\n${times}\n`,
    message: /no column is named like the arrival; there are times in "t1" and "t2".*--map arrival=/,
    options: { mapping: { arrival: "t1", departure: "t2" } },
    result: [60],
  },
  {
    file: "opened,arrival,departure\n2024-03-01,23:00,01:00\n",
    message: /"arrival" holds times of day.*"opened".*--map arrivalDate=/,
    options: { mapping: { arrival: "opened+arrival" } },
    result: [120],
  },
  {
    file: `arrival,departure,acuity\n${times},0\n${times},B\n`,
    message: /row 2: "acuity" has labels.*"0", "B".*--values acuity:/,
    options: { values: { acuity: { 0: "1", b: "unknown" } } },
    look: ({ visits }) => [...visits.acuity],
    result: [0, 1],
  },
  {
    file: `arrival,departure,first_priority,last_priority\n${times},2,3\n`,
    message: /could each be the acuity.*--map acuity=/,
    options: { mapping: { acuity: "last_priority" } },
    look: ({ visits }) => [...visits.acuity],
    result: [3],
  },
  {
    file: "arrival,departure\n2024-03-01T08:00+01:00,2024-03-01 09:00\n",
    message: /row 2 has a time with a UTC offset and row 2 one without.*--timezone/,
    options: { timezone: "Europe/Rome" },
    result: [60],
  },
  {
    file: xlsx({ March: plain.slice(0, 2), April: [plain[0], plain.at(-1)] }),
    message: /several sheets.*"March", "April".*--sheet/,
    options: { sheet: "April" },
    look: firstDate,
    result: "2024-04-03",
  },
  {
    file: `a,b,arrival,departure\n1,x,${times}\n`,
    second: "a,b,acuity\n2,x,4\n",
    message: /share "a" and "b".*--join-on/,
    options: { joinOn: "b" },
    look: ({ visits }) => [...visits.acuity],
    result: [4],
  },
  {
    file: "case,activity,timestamp\n1,A,2024-03-01 08:00\n1,Z,2024-03-01 09:30\n",
    message: /event log's with --map id=...,activity=|--map stay=/,
    options: { values: { activity: { A: "arrival", Z: "departure" } } },
    result: [90],
  },
])("$message is asked, and the option settles it", async ({ file, second, message, options, look = stays, result }) => {
  await expect(read(file, {}, second)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
  expect(look(await read(file, options, second))).toEqual(result);
});

test.each([
  ["", /no visits/],
  ["arrival,departure\n", /no visits/],
  [`${times}\n`, /needs a row that names its columns/],
  [`arrival,departure\n${times}\n"2024`, /row 3: a quotation mark is never closed/],
  ["arrival,departure\n13/01/2024 08:00,01/13/2024 09:00\n", /mixes orders of day and month/],
  ["arrival,departure\n2024-03-01,2024-03-02\n", /dates without a time of day.*--map arrival=DATE\+TIME/],
  [csv([["departure", "a", "b", "arrival"], ...plain.slice(1).map((row) => row.slice(0, 4))]), /may be swapped/],
  [csv(visitRows({ time: (at) => written(at, "YYYY-MM-DD h:mm") })), /lack AM and PM/],
  [
    csv([["arrival", "los_min"], ...VISITS.map(({ arrival }) => [written(arrival), 3.5])]),
    /median stay of 4 minutes.*--units/,
  ],
  [gzipSync(csv(plain)).subarray(0, 900), /damaged or incomplete gzip/],
  [xlsx({ Data: plain }).subarray(0, 900), /damaged workbook/],
  ['[{"arrival": "2024-03-01 08:00"}, {"arr', /record 2: this is not valid JSON/],
  [Buffer.from("d0cf11e0a1b11ae1", "hex"), /old or password-protected Excel/],
  [gzipSync(Buffer.alloc(2 ** 21, "a")), /limit of a million characters/],
  [
    Buffer.concat([gzipSync("arrival,departure\n"), ...Array(200).fill(gzipSync(`${" ".repeat(2 ** 19)}\n`))]),
    /300 times/,
  ],
  [csv([Array.from({ length: 2001 }, (_, at) => `c${at}`)]), /limit of 2,000 columns/],
])("bad file %# is refused with its cause", async (file, message) => {
  await expect(read(file)).rejects.toMatchObject({ name: "InputError", message: expect.stringMatching(message) });
});

test("one date at the far end of a long file decides the order of all", async () => {
  const rows = Array.from({ length: 9000 }, (_, at) => `${at},01/02/2024 08:00,01/02/2024 09:00\n`);
  const file = `id,arrival,departure\n${rows.join("")}9000,01/13/2024 08:00,01/13/2024 09:00\n`;
  expect(firstDate(await read(file))).toBe("2024-01-02");
  await expect(read(file, { dateOrder: "dmy" })).rejects.toThrow(
    /row 9002: "01\/13\/2024" is no date with the day first/,
  );
});

test("of two columns that could be the arrival, the earlier is taken and the user is told", async () => {
  const { description } = await read(
    csv(visitRows({ header: ["arrival_at_door", "arrival", "x", "exit", "acuity", "mode"] })),
  );
  expect(description.mapping.arrival).toBe("arrival_at_door");
  expect(description.quality.notes.join("\n")).toMatch(
    /"arrival_at_door" is taken, as the earliest.*\n.*"arrival" and "x" are not used/,
  );
});

test("a message never repeats free text", async () => {
  const file = csv([
    ["arrival", "departure", "who"],
    ...VISITS.map(({ id }) => [...times.split(","), `Jane Roe ${id}`]),
  ]);
  for (const field of ["arrival", "acuity", "doctor"]) {
    const error = await read(file, { mapping: { [field]: "who" } }).catch((fault) => fault);
    expect(error.message).toContain("--map");
    expect(error.message).not.toContain("Jane");
  }
});
