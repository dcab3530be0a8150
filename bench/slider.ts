/** `slider`: the time from a key press on the slider for beds until the page shows a figure for it, in Chromium on loopback. */
import { quantiles } from "@edtwin/sim";
import { withDashboard } from "./support/dashboard.ts";
import { machine, printTable } from "./support/measure.ts";

const MOVES = 7;

await withDashboard(async ({ page, id, open }) => {
  await open(`/departments/${id}/help`);
  const answer = page.getByRole("region", { name: "The answer" });
  await page.getByRole("slider", { name: "Beds", exact: true }).focus();
  const seconds: number[] = [];
  for (let move = 0; move < MOVES; move++) {
    const [started, answered] = [
      performance.now(),
      page.waitForResponse((own) => /"effort":1/.test(own.request().postData() ?? "")),
    ];
    await page.keyboard.press("ArrowRight");
    await answered;
    await answer.locator(".lead").first().waitFor();
    seconds.push((performance.now() - started) / 1000);
    // The sharpest answer comes last, and the next move is to find the server idle.
    await page.waitForResponse((own) => /"effort":3/.test(own.request().postData() ?? ""));
  }
  console.log(`${machine()}.\n`);
  printTable(
    ["Seconds, the first move", "Median", "Slowest"],
    [[seconds[0], ...quantiles(seconds, [0.5, 1])].map((figure) => figure.toFixed(2))],
  );
});
