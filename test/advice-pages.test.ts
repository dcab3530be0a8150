import { expect, test } from "vitest";
import { departmentVisits } from "../packages/api/src/testing/department.ts";
import { sql } from "../packages/api/src/testing/fixtures.ts";
import { clientOf, newHospital, startTestServer } from "../packages/api/src/testing/test-server.ts";
import { renderReport } from "../packages/cli/src/render-report.ts";
import { look, withPage } from "./browser.ts";
import { restoreRelease, unzipped } from "./releases/restore.ts";

/** Gives `work` a server and a page, and fails if the page logs any fault. */
async function withDashboard(context, options, work) {
  await withPage(context, async (page) => {
    const server = await startTestServer({ renderReport, ...options });
    const faults = [];
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.setDefaultTimeout(240_000);
    const see = (text) => page.getByText(text).first().waitFor();
    const open = async (apiKey, path) => {
      await page.goto(new URL(`/app/#key=${apiKey}`, server.url).href);
      await see("Datasets");
      await page.goto(new URL(`/app/#${path}`, server.url).href);
    };
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    await work({ server, page, open, see, press }).finally(server.close);
    expect(faults).toEqual([]);
  });
}

const headings = (page) => page.locator("h2").allTextContents();

test("a manager states the facts, reads what would help, and asks about boarding and weekends", {
  timeout: 900_000,
}, async (context) => {
  await withDashboard(context, {}, async ({ server, page, open, see, press }) => {
    const hospital = await newHospital(server);
    await open(hospital.apiKey, `/datasets/${await hospital.importFile(departmentVisits())}`);
    await page.getByLabel("Doctors on duty").fill("mon-fri=3");
    await page.getByLabel("Beds").fill("11");
    await page.getByLabel("Triage nurses").fill("1");
    await page.getByLabel("First baseline day").fill("2024-01-22");
    await press("Start");
    await see("Give both the first and the last baseline day");
    await page.getByLabel("Last baseline day").fill("2024-02-18");
    await press("Start");
    await see("The roster of doctors says nothing of sat 0:00");
    await page.getByLabel("Doctors on duty").fill("mon-fri=3, sat-sun=3");
    await look(page, "facts");
    // The form has no field for the budget, and the usual one takes minutes.
    await page.route("**/graphql", (route) => {
      const body = route.request().postDataJSON();
      if (body.query.includes("startCalibration")) body.variables.input.budget = 40;
      if (body.variables?.input?.comparison) body.variables.input.comparison.maxReplications = 32;
      return route.continue({ postData: body });
    });
    await press("Start");

    await see("What would help most");
    const leading = ["What would help most", "Where the time goes", "What the model can be trusted on"];
    expect((await headings(page)).slice(0, 4)).toEqual([expect.stringMatching(/^The model/), ...leading]);
    const [{ advice, reportUrl }] = (
      await hospital.query("{ runs { nodes { reportUrl advice { levers { name } } } } }")
    ).nodes;
    const names = advice.levers.map(({ name }) => name);
    expect(await page.locator("tr:has(.effect) td:first-child").allTextContents()).toEqual(names);
    const dots = await page
      .locator(".effect circle")
      .evaluateAll((circles) => circles.map((circle) => circle.getBoundingClientRect().x));
    expect(dots).toEqual(dots.toSorted((a, b) => a - b));
    expect(dots.at(-1) - dots[0]).toBeGreaterThan(50);
    const text = await page.locator("main").textContent();
    for (const words of [
      `${names[0]} would take about`,
      "so this assumes one",
      "28 days with",
      "2024-01-22..2024-02-18",
      "mon-fri=3, sat-sun=3",
      "Triage to bed, by patients waiting for a bed",
      "All admitted",
      "Decision to departure",
    ])
      expect(text).toContain(words);
    expect(text.match(/Census by hour/g)).toHaveLength(1);
    await look(page, "advice");

    await page.getByRole("link", { name: "What if" }).click();
    await page.locator("#question select").selectOption("A doctor works at triage from 10 to 22 h");
    await press("Add this question");
    await page.locator("[name=target]").selectOption("Time for boarding");
    await page.locator("#change [name=amount]").fill("120");
    await page.locator("[name=how]").selectOption("the upper limit");
    await page.locator("[name=days]").selectOption("weekdays");
    await press("Add a scenario");
    await look(page, "questions");
    await press("Compare");
    await see("Time for boarding at most 120 minutes on mon-fri");
    await page.getByRole("heading", { name: "A doctor works at triage from 10 to 22 h" }).waitFor();
    await see(/^Mean stay falls by/);
    await see("This assumes that a doctor at triage");
    expect(await page.locator(".trust").count()).toBe(2);
    await look(page, "answers");

    await page.getByRole("link", { name: "What if" }).click();
    await page.getByLabel("Shifts").fill("weekdays 0-24, sat-sun 0-24");
    await page.locator("[name=goal]").selectOption("budget");
    await page.locator("#staff [name=amount]").fill("48");
    await press("Find the roster");
    await see("on duty on sat-sun");
    expect(await page.locator("th").allTextContents()).toEqual(expect.arrayContaining(["mon-fri 0-24 h"]));
    await look(page, "weekly-roster");

    await page.setContent(await (await hospital.send(reportUrl)).text());
    expect((await headings(page)).slice(1, 4)).toEqual(leading);
    await look(page, "report");
  });
});

test("a calibration and a forecast of release 0.1 still show, and say what they lack", async (context) => {
  const { hospitals, general, beds } = JSON.parse(unzipped("0.1", "outputs.json"));
  const databaseUrl = await restoreRelease("0.1");
  await sql(databaseUrl, `update "Run" set status = 'CANCELLED' where status = 'RUNNING'`);
  await withDashboard(context, { databaseUrl }, async ({ server, page, open, see, press }) => {
    await open(hospitals.north.apiKey, `/runs/${general.run}`);
    await see("made by an earlier edtwin");
    expect((await headings(page)).slice(0, 3)).toEqual([
      general.verdict.headline,
      "What would help most",
      "Observed against simulated",
    ]);
    await look(page, "earlier-release");
    await page.getByRole("link", { name: "What if" }).click();
    await see("Add this question");
    expect((await page.locator("#question option").allTextContents()).join()).not.toMatch(/beds|Boarding|fast track/);

    const { chosen } = await clientOf(server, hospitals.south.apiKey).query(
      `{ run(id: "${beds.run}") { chosen { forecast { notes } } } }`,
    );
    await open(hospitals.south.apiKey, `/forecast/${beds.run}`);
    await press("Forecast");
    await see("The engine has changed");
    expect(await page.locator("#forecast li").allTextContents()).toEqual(chosen.forecast.notes);
  });
});
