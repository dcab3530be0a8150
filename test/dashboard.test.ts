import { join } from "node:path";
import { afterEach, expect, test } from "vitest";
import { syntheticEpidemic } from "../packages/api/src/testing/epidemic.ts";
import { CLINIC, syntheticVisits } from "../packages/api/src/testing/fixtures.ts";
import { clientOf, until } from "../packages/api/src/testing/test-server.ts";
import { look, withPage } from "./browser.ts";
import { workplace } from "./cli.ts";

const HOSTILE = "<img src=x onerror=alert(1)>";
const running = [];
afterEach(() => Promise.all(running.splice(0).map(({ child, ended }) => child.kill("SIGTERM") && ended)));

test("from the first link, a file becomes a calibration, a scenario, a roster and a played day", {
  timeout: 600_000,
}, async (context) => {
  await withPage(context, async (page, requested) => {
    const place = workplace({ "clinic.yaml": CLINIC });
    const server = place.start("serve", "--port", "0");
    running.push(server);
    const [link, origin, key] = await until(() => /(http:\S+)\/app\/#key=(\S+)/.exec(server.output.stdout));
    const faults = [];
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.setDefaultTimeout(180_000);
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    const follow = (name) => page.getByRole("link", { name }).click();
    const see = (text) => page.getByText(text).first().waitFor();

    await page.goto(`${origin}/`);
    await see("API key");
    await look(page, "sign-in");
    await page.goto(link);
    await follow("general on synthetic-visits.csv");
    await see("One line for each starting point");
    await look(page, "running");
    await press("Stop");
    await see("It has stopped");
    await follow("Overview");
    await see("Datasets");
    expect(page.url()).not.toContain(key);
    await look(page, "overview");

    await press("Add a file");
    await see("Drop an export");
    await look(page, "upload");
    const buffer = Buffer.from(syntheticVisits({ days: 56 }).replace(",doctor,", `,${HOSTILE},`));
    await page.locator("input[type=file]").setInputFiles({ name: `${HOSTILE}.csv`, mimeType: "text/csv", buffer });
    await page.getByLabel("Seen by a doctor").selectOption(HOSTILE);
    await look(page, "mapping");
    await press("Confirm and import");
    await page.getByLabel("a model file of your own").setInputFiles(place.path("clinic.yaml"));
    await press("Estimate the cost");
    await see("It costs at most");
    await look(page, "dataset");
    await press("Start");
    await see("The model fits the validation period");
    await see("Door to doctor by hour");
    expect(await page.locator("h1").textContent()).toBe(`clinic, calibrated to ${HOSTILE}.csv`);
    await look(page, "result");
    await press("Choose 2");
    await see("2 (chosen)");
    const [download] = await Promise.all([page.waitForEvent("download"), press("Download the report")]);
    expect(download.suggestedFilename()).toBe("report.html");

    await follow("What if");
    await press("Compare");
    await see("Add a scenario first");
    await press("Add a scenario");
    await page.locator("[name=target]").selectOption("resources.doctor");
    await page.locator("#change [name=amount]").fill("1");
    await page.locator("[name=how]").selectOption("+");
    await press("Add a scenario");
    await look(page, "what-if");
    await press("Compare");
    await see("Against the baseline");
    await page.reload();
    await see("Against the baseline");
    await see(/^Mean stay rises by/);
    await see(/^Mean stay falls by/);
    const changesInStay = page.getByRole("row", { name: /^Mean stay/ }).locator("td:nth-child(4)");
    expect((await changesInStay.allTextContents()).map((change) => Math.sign(Number(change)))).toEqual([1, -1]);
    await look(page, "comparison");
    await follow("What if");
    await page.getByLabel("Shifts").fill("8-20, 20-8=14");
    await press("Find the roster");
    await see("from 08:00 to 20:00");
    await look(page, "roster");

    await follow("A simulated day");
    await page.getByLabel("Time of day").press("ArrowRight");
    await see("12:01");
    expect(await page.locator(".area .patient").count()).toBeGreaterThan(0);
    await look(page, "day");
    await follow("Usage and keys");
    await page.getByLabel("Name of a new key").fill(HOSTILE);
    await press("Create");
    await page.getByRole("button", { name: `Revoke ${HOSTILE}` }).waitFor();
    const viewer = clientOf({ url: `${origin}/graphql` }, await page.locator("code").textContent());
    expect(await viewer.query("{ role }")).toBe("VIEWER");
    await look(page, "account");

    await page.goto(`${origin}/app/#/upload`);
    await page
      .locator("input[type=file]")
      .setInputFiles({ name: "days.csv", mimeType: "text/csv", buffer: Buffer.from(syntheticEpidemic().text) });
    await press("Confirm and import");
    await see("Infections a day");
    await look(page, "series");
    const { id: departmentRun } = (await viewer.query("{ runs(first: 1) { nodes { id } } }")).nodes[0];
    await press("Start");
    await see("Mean error");
    await look(page, "beds");
    await follow("Forecast");
    await page.getByLabel("Capacity: Ward").fill("1");
    await press("Forecast");
    await see("is over 99%");
    await look(page, "forecast");

    expect([faults, requested.filter((url) => !url.startsWith(origin))]).toEqual([[], []]);
    const remote = (...args) =>
      place.node(
        [
          join(import.meta.dirname, "..", "dist", "edtwin.js"),
          ...args,
          "--run",
          departmentRun,
          "--server",
          `${origin}/graphql`,
        ],
        {
          EDTWIN_API_KEY: key,
        },
      );
    expect(
      (await remote("compare", "arrivals+10%", "--indicator", "p90Stay", "--max-replications", "32")).stdout,
    ).toMatch(/90th percentile of stays \(minutes\) +\S+ +\S+ +\+\d/);
    expect((await remote("staff", "doctor", "--shifts", "8-20,20-8=14", "--target", "0.9")).stdout).toMatch(
      /^Put \d on duty from 08:00.*recommended/s,
    );
  });
});
