import { DAY, parseDay } from "@edtwin/sim";
import { expect, test } from "vitest";
import { checkHolidayCode, holidaysOf } from "./holidays.ts";

const of = (code) => holidaysOf(code, parseDay("2021-06-01") * DAY, parseDay("2021-06-01") * DAY);
const among = (holidays, ...dates) => dates.map((date) => holidays.has(parseDay(date)));

test("a region has its own days off, with substitute days and without mere observances", async () => {
  const dates = ["2021-08-30", "2021-08-02", "2021-12-27", "2021-03-14", "2022-01-03"];
  expect(among(await of("gb-wls"), ...dates)).toEqual([true, false, true, false, true]);
  expect(among(await of("GB-SCT"), "2021-08-02")).toEqual([true]);
});

test("a feast of several days has them all", async () => {
  expect(among(await of("TR"), "2021-05-12", "2021-05-13", "2021-05-15", "2021-05-16")).toEqual([
    false,
    true,
    true,
    false,
  ]);
});

test.each([
  ["XX", "such as SE, US-IA or GB-WLS"],
  ["GB-XYZ", "Write GB alone, or follow it with one of ALD, ENG, NIR, SCT, WLS."],
  ["GB-WLS-A", "Write GB-WLS alone."],
  ["", "No holidays are known"],
])("the code %j is refused, and not taken for its country", async (code, advice) => {
  await expect(checkHolidayCode(code)).rejects.toThrow(advice);
});
