/**
 * Makes the manual's pictures in docs/, from the synthetic department, in Chromium.
 * Usage: npm run bench -- pictures [HOME]. A HOME is kept, so that a second run need not calibrate again.
 */
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { graphql, request } from "@edtwin/web";
import type { Page } from "playwright-core";
import { EXAMPLE_DAYS, EXAMPLE_FILE, exampleVisits } from "../packages/cli/src/example/department.ts";
import { withDashboard } from "./support/dashboard.ts";

const WIDTH = 1366;
const SAMPLE_ROWS = 10 * EXAMPLE_DAYS;

const PACK = graphql("query ($id: ID!) { run(id: $id) { boardPackUrl } }");

async function save(page: Page, name: string, height: number, width = WIDTH): Promise<void> {
  await page.setViewportSize({ width, height });
  await page.mouse.move(0, 0);
  await page.locator("[aria-busy=true], [data-loading]").first().waitFor({ state: "detached" });
  // Charts are drawn again at the new size.
  await sleep(1000);
  await page.screenshot({ path: join("docs", `${name}.png`) });
  console.log(`docs/${name}.png`);
}

async function photograph(page: Page, open: (path: string) => Promise<unknown>, id: string): Promise<void> {
  const see = (text: string): Promise<void> => page.getByText(text).first().waitFor();
  await open("/upload");
  const rows = exampleVisits().join("").split("\n").slice(0, SAMPLE_ROWS);
  const file = { name: EXAMPLE_FILE, mimeType: "text/csv", buffer: Buffer.from(rows.join("\n")) };
  await page.locator("input[type=file]").setInputFiles(file);
  await see("Every row can be used");
  await save(page, "pictures/set-up", 768);

  await open(`/departments/${id}/performance?set=ENGLAND`);
  await see("Where the time goes");
  await save(page, "pictures/performance", 1010);

  await open(`/departments/${id}/now`);
  await page.getByRole("region", { name: "What would help in the coming hours" }).getByRole("button").first().click();
  await save(page, "pictures/now", 790);

  await open(`/departments/${id}/day?change=resources.bed%2B4`);
  await see("Patients waiting through the day");
  await save(page, "pictures/day", 636);

  await open(`/departments/${id}/help`);
  await see("The usual changes, the largest saving first");
  await save(page, "pictures/levers", 654);

  await open(`/departments/${id}/help?change=durations.boarding-60`);
  await see("The average stay gets");
  await save(page, "dashboard", 1254);
}

await withDashboard(async ({ page, client, url, key, id, runId, open }) => {
  await photograph(page, open, id);

  const { run } = await request(client, PACK, { id: runId });
  const pack = new URL(`${run?.boardPackUrl}?set=ENGLAND`, url);
  await page.goto("about:blank");
  await page.setContent(await (await fetch(pack, { headers: { authorization: `Bearer ${key}` } })).text());
  await save(page, "pictures/board-pack", 878, 860);
}, process.argv[2]);
