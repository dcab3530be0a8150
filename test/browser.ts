import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { expect } from "vitest";

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find(existsSync);

/** Skips the test where there is no Chromium, except in CI. `work` also gets every URL that the page has asked for. */
export async function withPage(context, work) {
  if (!executablePath && !process.env.CI) context.skip("No Chromium was found. Install one, or name it in CHROMIUM.");
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  try {
    const page = await browser.newPage();
    const requested = [];
    page.on("request", (request) => requested.push(request.url()));
    await work(page, requested);
  } finally {
    await browser.close();
  }
}

/** Checks that the page fits a tablet and a laptop. With SCREENSHOTS naming a folder, it is saved there at both widths. */
export async function look(page, name) {
  for (const width of [820, 1366]) {
    await page.setViewportSize({ width, height: 800 });
    expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBeLessThanOrEqual(width);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-${width}.png`), fullPage: true });
  }
}
