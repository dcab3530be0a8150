import { expect, test } from "vitest";
import { secondsLeft, timeLeftText } from "./time-left.ts";

test("the time left follows from the rate so far, once there is one", () => {
  const first = { seconds: 100, shareDone: 0.2 };
  expect(timeLeftText(secondsLeft(first, { seconds: 160, shareDone: 0.4 }))).toBe("About 3 minutes left");
  expect(secondsLeft(first, { seconds: 102, shareDone: 0.4 })).toBeUndefined();
  expect(secondsLeft(first, { seconds: 160, shareDone: 0.2 })).toBeUndefined();
});
