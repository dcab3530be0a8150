/** A manager's way through the dashboard, on a synthetic department that is short of beds because boarders hold them. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { departmentVisits } from "../packages/api/src/testing/department.ts";
import { newHospital, startTestServer } from "../packages/api/src/testing/test-server.ts";
import { renderReport } from "../packages/cli/src/render-report.ts";
import { MODELLING_WORDS } from "../packages/web/dashboard/testing/modelling-words.ts";
import { look, lookAtTabs, userOf, withPage } from "./browser.ts";

const NAME = "St Example & Royal <b>Northern</b> University Hospital, Adult Emergency Department";
const NOW = new Date("2024-02-25T16:00:00Z");
const VISITS = departmentVisits();
const MOST_ACTIONS = 4;

/** Runs in the page. */
function countActions() {
  window.counting?.abort();
  window.counting = new AbortController();
  window.actions = 0;
  let scrolled = 0;
  const count = ({ isTrusted }) => {
    if (!isTrusted) return;
    window.actions += window.scrollY > scrolled ? 2 : 1;
    scrolled = window.scrollY;
  };
  document.addEventListener("click", count, { capture: true, signal: window.counting.signal });
}

/** Presses Tab until the element has the focus, and then types. */
async function byKeyboard(page, locator, ...keys) {
  await locator.waitFor();
  await expect.poll(() => locator.isEnabled(), { timeout: 120_000 }).toBe(true);
  for (let presses = 0; !(await locator.evaluate((element) => element === document.activeElement)); presses++) {
    expect(presses, `Tab never reaches ${locator}`).toBeLessThan(120);
    await page.keyboard.press("Tab");
  }
  for (const key of keys)
    await (/^(Enter|Space|Arrow\w+)$/.test(key) ? page.keyboard.press(key) : page.keyboard.type(key));
}

async function setUpByKeyboard(page, { see }) {
  const button = (name) => page.getByRole("button", { name, exact: true });
  const field = (label) => page.getByLabel(label, { exact: true });
  await byKeyboard(page, page.getByRole("link", { name: "Add a file" }), "Enter");
  const choosing = page.waitForEvent("filechooser");
  await byKeyboard(page, page.locator("input[type=file]"), "Space");
  await (await choosing).setFiles({ name: "visits.csv", mimeType: "text/csv", buffer: Buffer.from(VISITS) });
  await see("Every row can be used");
  expect(VISITS).toContain(await page.locator(".samples span").first().textContent());

  await field("Triage").selectOption("doctor");
  await field("Seen by a doctor").selectOption("triage");
  await see(/A column may be the wrong one.*the doctor comes before triage/);
  await look(page, "mapping");
  await field("Triage").selectOption("triage");
  await field("Seen by a doctor").selectOption("doctor");
  await byKeyboard(page, button("Confirm the columns"), "Enter");

  await byKeyboard(page, field("Name of the department"), NAME);
  await byKeyboard(page, field("Beds"), "11");
  for (const shift of ["00:00–08:00", "08:00–16:00", "16:00–24:00"])
    await byKeyboard(page, field(`Doctors, Monday ${shift}`), "3");
  await see("504 hours a week");
  await look(page, "facts");
  await byKeyboard(page, button("Find what would help"), "Enter");
  await see("edtwin is learning the department");
  await look(page, "learning");
  await see("The usual changes, the largest saving first");

  await byKeyboard(page, page.getByRole("slider", { name: "Beds", exact: true }), "ArrowRight", "ArrowRight");
  await see(/^2 more beds$/);
  await see(/The average stay gets about .* shorter/);
  await byKeyboard(page, button("Save scenario"), "Enter");
  await byKeyboard(page, page.getByRole("textbox", { name: "Name" }), "Enter");
  await page.getByRole("row", { name: /^2 more beds.*(Good|Rough guide)/ }).waitFor();
}

test("a manager sets a department up by keyboard, and gets seven answers in at most four actions each", {
  timeout: 1_500_000,
}, async (context) => {
  await withPage(context, async (page, requested) => {
    let now = new Date(NOW - 3 * 3_600_000);
    const server = await startTestServer({ renderReport, clock: () => now });
    context.onTestFinished(() => server.close());
    const hospital = await newHospital(server);
    const user = userOf(page);
    const { see, press, follow, pick } = user;
    const open = (path) => page.goto(new URL(`/app/#${path}`, server.url).href);
    const lead = async (title) =>
      (await page.getByRole("region", { name: title }).locator(".lead").first().textContent()).replaceAll(
        "\u00a0",
        " ",
      );
    const lookAsManager = async (name) => {
      await look(page, name);
      const text = await page.locator("main").evaluate((main) => {
        const copy = main.cloneNode(true);
        // Each chart has a style sheet.
        for (const style of copy.querySelectorAll("style")) style.remove();
        return copy.textContent;
      });
      expect(text, name).not.toMatch(MODELLING_WORDS);
    };
    await page.clock.setSystemTime(NOW);
    // The page has no field for a budget, and the usual one takes minutes. Nor is the sharpest quick answer worth its wait.
    await page.route("**/graphql", (route) => {
      const body = route.request().postDataJSON();
      if (body.query.includes("calibrateDepartment")) body.variables.input = { budget: 40 };
      if (body.variables?.input?.comparison) body.variables.input.comparison.maxReplications = 32;
      if (body.variables?.effort) body.variables.effort = Math.min(body.variables.effort, 2);
      return route.continue({ postData: body });
    });

    await open(`key=${hospital.apiKey}`);
    await setUpByKeyboard(page, user);
    const [{ id, name, facts }] = (
      await hospital.query("{ departments { nodes { id name facts { beds onDuty { doctors } } } } }")
    ).nodes;
    expect([name, facts]).toEqual([NAME, { beds: 11, onDuty: { doctors: Array(168).fill(3) } }]);

    /** Starts afresh from the department's home page. The page counts each click, and each scroll that a click needed. */
    const ask = async (...steps) => {
      await open(`/departments/${id}`);
      await page.getByRole("heading", { name: "Now", exact: true }).waitFor();
      await page.evaluate(countActions);
      for (const [act, target] of steps) await act(target);
      expect(await page.evaluate(() => window.actions)).toBeLessThanOrEqual(MOST_ACTIONS);
    };
    const whatIf = async (preset) => {
      await ask([follow, "What would help"], [press, preset]);
      await page.getByRole("region", { name: "The answer" }).locator("[aria-busy=false] .lead").waitFor();
      const tile = await page.locator(".answer .tile", { hasText: "Stays within four hours" }).textContent();
      return {
        sentence: await lead("The answer"),
        points: Number(/([−+]?[\d.]+)\spoints/.exec(tile)[1].replace("−", "-")),
      };
    };

    // Why do our patients wait?
    await ask([follow, "What would help"]);
    expect(await lead("Why patients wait")).toMatch(
      /^Most time is lost waiting for a (ward bed|bed in the department)/,
    );

    // What does an evening doctor do to our four-hour figure? Little, since doctors are not what is short.
    const doctor = await whatIf("An evening doctor");
    expect(Math.abs(doctor.points)).toBeLessThan(2.5);

    // What if admitted patients got a ward bed an hour sooner?
    const ward = await whatIf("A ward bed an hour sooner");
    expect(ward.sentence).toMatch(/^The average stay gets about .* shorter\. “Stays within four hours” rises/);
    expect(ward.points).toBeGreaterThan(doctor.points + 3);

    // What if we open a fast track?
    expect((await whatIf("A fast track")).sentence).toMatch(/shorter/);
    await see("this assumes one that takes 80%");
    await lookAsManager("what-would-help");
    await follow("Watch a day");
    await page
      .getByRole("region", { name: /^A fast track/ })
      .getByText("Seen without a bed")
      .waitFor();
    await see("of 11");
    await lookAsManager("day");
    await page.goBack();
    await page.getByRole("button", { name: "A fast track", pressed: true }).waitFor();
    await press("Four more beds");
    await page.getByRole("button", { name: "Four more beds", pressed: true }).waitFor();
    expect(await page.getByRole("button", { pressed: true }).count()).toBe(2);
    expect(await page.getByRole("slider", { name: "Beds", exact: true }).getAttribute("aria-valuetext")).toBe(
      "4 more beds",
    );

    // What will tonight look like?
    await server.upkeep();
    now = NOW;
    await server.upkeep();
    await ask();
    expect(await lead("The next 24 hours")).toMatch(/^The peak is expected at .*, with about \d+ patients/);
    await page.getByRole("region", { name: "What would help in the coming hours" }).getByRole("button").first().click();
    await see("With the change");
    const [, issuedFor] = /(\d\d:\d\d)$/.exec(await page.getByText(/^Issued for/).textContent());
    await see(`One more doctor from ${issuedFor} to`);
    // Of the two forecasts, only the earlier has had hours that have passed.
    await page.getByRole("row", { name: /^1 hour [\d.]+ [01] of 1$/ }).waitFor();
    await lookAsManager("now");
    await follow("Wall board");
    await see("Leave the wall board");
    await lookAsManager("wall");
    await expect.poll(() => page.evaluate(() => document.documentElement.scrollHeight - innerHeight)).toBe(0);
    const busy = (route) => route.fulfill({ json: { errors: [{ message: "The server is stopping." }] } });
    await page.route("**/graphql", busy);
    await page.clock.fastForward("00:20");
    await see("These figures are not being updated.");
    await page.unroute("**/graphql", busy);

    // Which roster, on weekdays and at weekends?
    await ask([follow, "Roster"], [press, "Find the best roster"]);
    const advised = page.getByRole("table", { name: /^The advised roster/ });
    await advised.waitFor();
    const staff = (
      await advised.locator("td").evaluateAll((cells) => cells.map((cell) => cell.firstChild.textContent))
    ).map(Number);
    expect(staff).toHaveLength(21);
    expect(8 * staff.reduce((a, b) => a + b)).toBeLessThanOrEqual(504);
    await page.getByLabel("Doctors, Saturday 16:00–24:00").fill("1");
    await see(/The average stay gets .* longer/);
    await lookAsManager("roster");
    await press("Shift times");
    await page.getByRole("textbox", { name: "Doctors: the number changes at" }).fill("19:30");
    await page.getByRole("option", { name: "19:30" }).click();
    await page.keyboard.press("Escape");
    await page.getByLabel("Doctors, Saturday 16:00–19:30").fill("3");
    const asked = page.waitForResponse((answer) =>
      /doctor=6@sat-sun 19:30-24:00/.test(answer.request().postData() ?? ""),
    );
    await page.getByLabel("Doctors, Saturday 19:30–24:00").fill("6");
    await see(/^531 hours a week$/);
    expect((await (await asked).json()).errors).toBeUndefined();

    // Can I hand this to the board?
    const downloading = page.waitForEvent("download");
    await ask([follow, "Performance"], [press, "Board pack"], [pick, "To read and print"]);
    expect(readFileSync(await (await downloading).path(), "utf8")).toContain("Royal &#60;b&#62;Northern");

    // The four-hour figure on the page is the file's own.
    const [header, ...rows] = VISITS.trim()
      .split("\n")
      .map((line) => line.split(","));
    const stays = rows.map((row) => Date.parse(row[header.indexOf("departure")]) - Date.parse(row[0]));
    const shown = Number.parseFloat(await page.locator(".tile-value").first().textContent());
    expect(shown).toBeCloseTo((100 * stays.filter((stay) => stay <= 240 * 60_000).length) / stays.length, 0);
    await follow("Set targets");
    await page.getByLabel("Set of indicators").selectOption("England");
    await page.getByLabel("Four-hour standard").fill("99");
    await press("Save: Indicators and targets");
    await see("Saved");
    await lookAtTabs(page, "settings", lookAsManager);
    await follow("Performance");
    await see("Misses target of 99%");
    await lookAsManager("performance");

    await follow("What would help");
    await follow("2 more beds");
    await see("Share of the time in use");
    await lookAsManager("scenario");
    await press("Options for 2 more beds");
    await pick("Delete");
    await press("Delete");
    await see("None yet. Save a few");

    await follow("Model");
    await lookAtTabs(page, "model");
    await follow("Usage and keys");
    await see("The latest runs");
    expect(await page.locator("main").textContent()).not.toMatch(/USD|Cost|Spent/);
    expect([user.faults, requested.filter((url) => !/^(blob:)?http:\/\/127\.0\.0\.1:/.test(url))]).toEqual([[], []]);
  });
});
