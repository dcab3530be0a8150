import { expect, test } from "vitest";
import { workplace } from "./cli.ts";

const model = (sections: string): string => `version: 1\nname: test\n${sections}`;
const ward = (beds: number): string =>
  model(`arrivals: { perHour: 1 }
resources: { bed: { kind: room, capacity: ${beds} } }
process: { task: stay, needs: bed, duration: 5760 }`);

test("long stays get a long warm-up, unless one is stated", async () => {
  const place = workplace({ "ward.yaml": ward(200) });
  const chosen = await place.json("simulate", "ward.yaml");
  expect(chosen.warmUpDays).toBeGreaterThanOrEqual(4);
  expect(chosen.warnings).toEqual([]);
  const stated = await place.json("simulate", "ward.yaml", "--warm-up", "0", "--cool-down", "3");
  expect(stated).toMatchObject({ warmUpDays: 0, coolDownDays: 3, patients: chosen.patients });
  expect(stated.resources.bed.utilisation).toBeLessThan(chosen.resources.bed.utilisation);
});

test.each([["simulate"], ["model", "check"]])("%s says when there is no steady state", async (...command) => {
  const { status, stdout, stderr } = await workplace({ "ward.yaml": ward(85) }).run(...command, "ward.yaml", "--json");
  expect(status).toBe(0);
  expect(stderr).toMatch(/ward.yaml, line 4 .*no steady state/);
  expect(JSON.parse(stdout).warnings).toMatchObject([{ kind: "noSteadyState" }]);
});

test("--arrivals replays the outcomes and the intervals that the model asks for", async () => {
  const place = workplace({
    "visits.csv": `arrival,departure,outcome
2024-03-04T08:00:00+00:00,2024-03-04T09:00:00+00:00,admitted
2024-03-04T10:00:00+00:00,2024-03-04T13:00:00+00:00,discharged
`,
    "replay.yaml": model(`arrivals: { replayed: [outcome] }
process: { delay: stay, duration: { fixed: 1, recorded: [arrival, departure], factor: 0.5 } }`),
  });
  expect(await place.json("simulate", "replay.yaml", "--arrivals", "visits.csv")).toMatchObject({
    all: { meanStay: 60 },
    outcomes: { admitted: 0.5 },
  });
});
