import { expect, test } from "vitest";
import { sql } from "../packages/api/src/testing/fixtures.ts";
import { clientOf, startTestServer } from "../packages/api/src/testing/test-server.ts";
import { look, userOf, withPage } from "./browser.ts";
import { restoreRelease, unzipped } from "./releases/restore.ts";

test("the addresses of release 0.1 open what it stored, and say what that lacks", {
  timeout: 900_000,
}, async (context) => {
  const { hospitals, general, beds } = JSON.parse(unzipped("0.1", "outputs.json"));
  await withPage(context, async (page) => {
    const databaseUrl = await restoreRelease("0.1");
    await sql(databaseUrl, `update "Run" set status = 'CANCELLED' where status = 'RUNNING'`);
    const server = await startTestServer({ databaseUrl });
    context.onTestFinished(() => server.close());
    const { faults, see } = userOf(page);
    const open = (path) => page.goto(new URL(`/app/#${path}`, server.url).href);
    const signIn = ({ apiKey }) => open(`key=${apiKey}`).then(() => see("Simulations of single files"));
    const north = clientOf(server, hospitals.north.apiKey);

    await signIn(hospitals.north);
    await open(`/runs/${general.run}`);
    await see(general.verdict.headline);
    await open(`/what-if/${general.run}`);
    await see("made by an earlier edtwin");
    expect((await page.locator("button[aria-pressed]").allTextContents()).join()).not.toMatch(/beds|ward|fast track/);
    await look(page, "earlier-release");
    await open(`/day/${general.run}`);
    await page.locator(".plan .patient").first().waitFor();
    const { dataset } = await north.query(`{ run(id: "${general.run}") { dataset { id } } }`);
    await open(`/datasets/${dataset.id}`);
    await see("Through the week");
    const studies = (await north.query("{ studies { nodes { id status rosterSearch { resource } } } }")).nodes;
    for (const { id, rosterSearch } of studies.filter(({ status }) => status === "FINISHED")) {
      await open(`/studies/${id}`);
      await see(rosterSearch ? "What more hours buy" : "Likely range");
    }
    await open("/studies/01900000-0000-7000-8000-000000000000");
    await see("There is no such scenario");
    expect(faults.splice(0).join()).toContain("There is no such scenario");

    const { chosen } = await clientOf(server, hospitals.south.apiKey).query(
      `{ run(id: "${beds.run}") { chosen { forecast { notes } } } }`,
    );
    await signIn(hospitals.south);
    expect(await page.locator(`a[href$="${general.run}"]`).count()).toBe(0);
    await open(`/forecast/${beds.run}`);
    await see("The engine has changed");
    expect(await page.locator("main li").allTextContents()).toEqual(chosen.forecast.notes);
    await open("/sign-out");
    await see("API key");
    expect(faults).toEqual([]);
  });
});
