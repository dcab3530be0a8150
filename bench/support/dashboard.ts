/** The dashboard in a browser, with the synthetic department calibrated. */
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { startServer } from "@edtwin/api";
import { Client, graphql, request } from "@edtwin/web";
import { chromium, type Page } from "playwright-core";
import { EXAMPLE_DEPARTMENT } from "../../packages/cli/src/example/department.ts";
import { renderReport } from "../../packages/cli/src/render-report.ts";
import { CHROMIUM } from "./chromium.ts";

/** A Monday afternoon, when the department is filling up. */
const NOW = new Date("2025-02-10T16:10:00Z");
const BUDGET = 50;

const LATEST = graphql("query { departments(first: 1) { nodes { id currentRun { id } pendingRun { status } } } }");
const CREATE = graphql("mutation ($input: DepartmentInput!) { createSyntheticDepartment(input: $input) { id } }");
const CALIBRATE = graphql(
  "mutation ($id: ID!, $budget: Int) { calibrateDepartment(id: $id, input: { budget: $budget }) { id } }",
);

export interface Dashboard {
  readonly page: Page;
  readonly client: Client;
  readonly url: string;
  readonly key: string;
  /** Of the department, and of its calibration. */
  readonly id: string;
  readonly runId: string;
  open(path: string): Promise<unknown>;
}

async function calibratedDepartment(client: Client): Promise<{ id: string; runId: string }> {
  const latest = async () => (await request(client, LATEST, {})).departments.nodes.at(0);
  if (!(await latest())) {
    const input = { ...EXAMPLE_DEPARTMENT, timezone: "Europe/London" };
    const { id } = (await request(client, CREATE, { input })).createSyntheticDepartment;
    await request(client, CALIBRATE, { id, budget: BUDGET });
  }
  for (;;) {
    const department = await latest();
    if (department?.currentRun) return { id: department.id, runId: department.currentRun.id };
    if (department?.pendingRun?.status !== "RUNNING") throw new Error("The calibration did not finish.");
    await sleep(1000);
  }
}

/** `kept` is a home to use and to leave in place. */
export async function withDashboard(work: (dashboard: Dashboard) => Promise<void>, kept?: string): Promise<void> {
  if (!CHROMIUM) throw new Error("No Chromium was found. Install one, or name it in CHROMIUM.");
  const home = kept ?? (await mkdtemp(join(tmpdir(), "edtwin-dashboard-")));
  const server = await startServer({ home, renderReport, clock: () => NOW });
  try {
    const key = await server.localKey();
    const client = new Client(server.url, key);
    const { id, runId } = await calibratedDepartment(client);
    await server.keepUp(id);
    const browser = await chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
    try {
      const page = await browser.newPage({ reducedMotion: "reduce", timezoneId: "Europe/London" });
      page.setDefaultTimeout(240_000);
      await page.clock.setSystemTime(NOW);
      const open = (path: string): Promise<unknown> => page.goto(new URL(`/app/#${path}`, server.url).href);
      await open(`key=${key}`);
      await page.getByRole("heading", { level: 1 }).waitFor();
      await work({ page, client, url: server.url, key, id, runId, open });
    } finally {
      await browser.close();
    }
  } finally {
    await server.close();
    if (!kept) await rm(home, { recursive: true, force: true });
  }
}
