/** What feeding an hour of visits costs with one year stored and with ten, in two databases that take turns. */
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Server, startServer } from "@edtwin/api";
import { DAY, HOUR, quantile, TIMESTAMPS, UTC, type Visit, visitAt } from "@edtwin/sim";
import { syntheticVisits } from "@edtwin/twin";
import { Client } from "@edtwin/web";
import { machine, printTable, whole } from "./support/measure.ts";

const END = Date.UTC(2025, 0, 1) / 60_000;
const YEAR = 365 * DAY;
/** Each form of feed gets a day of its own. */
const HOURS = 24;
/** Postgres publishes an idle connection's counts within ten seconds. */
const COUNTS_MILLISECONDS = 11_000;

const iso = (minutes: number): string =>
  Number.isNaN(minutes) ? "" : new Date(Math.round(60_000 * minutes)).toISOString();
const idOf = ({ arrival }: Visit): string => `V${Math.round(60 * arrival)}`;

function visitsAt(from: number, at: number): Visit[] {
  const table = syntheticVisits(from, at, UTC);
  return Array.from({ length: table.length }, (_, row) => visitAt(table, row));
}

function csvOf(visits: readonly Visit[], hasIds: boolean): string {
  const rows = visits.map((visit) => [idOf(visit), ...TIMESTAMPS.map((name) => iso(visit[name])), visit.acuity || ""]);
  return [["visit id", ...TIMESTAMPS, "acuity"], ...rows].map((cells) => cells.slice(hasIds ? 0 : 1).join()).join("\n");
}

function hl7Of(visit: Visit, stamp: (typeof TIMESTAMPS)[number]): string {
  const time = (minutes: number): string => iso(minutes).replace(/\D/g, "").slice(0, 14);
  const type = { arrival: "A04", triage: "A08", roomed: "A02", doctor: "A08", decision: "A16", departure: "A03" }[
    stamp
  ];
  const header = `MSH|^~\\&|ADT|NORTH|||${time(visit[stamp])}||ADT^${type}|${idOf(visit)}${stamp}|P|2.5.1`;
  return `${header}\rPV1||E|ED${"|".repeat(16)}${idOf(visit)}${"|".repeat(25)}${time(visit.arrival)}`;
}

function encounterOf(visit: Visit): object {
  const period = { start: iso(visit.arrival), end: iso(visit.departure) || undefined };
  return {
    resourceType: "Encounter",
    id: idOf(visit),
    status: period.end ? "finished" : "in-progress",
    class: { code: "EMER" },
    period,
  };
}

class Site {
  private constructor(
    private readonly home: string,
    private readonly server: Server,
    private readonly key: string,
    private readonly id: string,
  ) {}

  static async start(): Promise<Site> {
    const home = await mkdtemp(join(tmpdir(), "edtwin-bench-"));
    const server = await startServer({ home, workers: 1 });
    const key = await server.localKey();
    const { createDepartment } = await new Client(server.url, key).query<{ createDepartment: { id: string } }>(
      'mutation { createDepartment(input: { name: "Synthetic" }) { id } }',
    );
    return new Site(home, server, key, createDepartment.id);
  }

  private get client(): Client {
    return new Client(this.server.url, this.key);
  }

  async feedFile(text: string): Promise<void> {
    const { client, id } = this;
    const { startFeed } = await client.query<{ startFeed: { id: string } }>(
      "mutation ($id: ID!, $uploadId: ID!) { startFeed(departmentId: $id, input: { uploadId: $uploadId }) { id } }",
      { id, uploadId: await client.upload("synthetic.csv", new Blob([text])) },
    );
    for (;;) {
      await sleep(text.length > 1e5 ? 500 : 50);
      const polled = await client.query<{ import: { feed: object | null; error: { message: string } | null } }>(
        "query ($id: ID!) { import(id: $id) { feed { added } error { message } } }",
        startFeed,
      );
      if (polled.import.error) throw new Error(polled.import.error.message);
      if (polled.import.feed) return;
    }
  }

  async post(path: string, body: string): Promise<void> {
    const headers = { authorization: `Bearer ${this.key}` };
    const response = await fetch(new URL(`/departments/${this.id}/${path}`, this.server.url), {
      method: "POST",
      headers,
      body,
    });
    const answer = await response.text();
    if (!response.ok || /MSA\|A[ER]/.test(answer)) throw new Error(answer);
  }

  async feedEvent(visit: Visit, stamp: (typeof TIMESTAMPS)[number]): Promise<void> {
    await this.client.query(
      "mutation ($id: ID!, $events: [VisitEventInput!]!) { feedEvents(departmentId: $id, events: $events) { added } }",
      {
        id: this.id,
        events: [{ visitId: idOf(visit), kind: stamp.toUpperCase(), at: iso(visit[stamp]) }],
      },
    );
  }

  /** What autovacuum would have done over the years. It would otherwise start in the middle of the measurement. */
  async settle(): Promise<void> {
    await this.server.store.system.$executeRaw`vacuum analyze "DepartmentVisit"`;
  }

  async counts(): Promise<{ pages: number; visits: number }> {
    const [counts] = await this.server.store.system.$queryRaw<{ pages: number; visits: number }[]>`
      select (heap_blks_hit + heap_blks_read + idx_blks_hit + idx_blks_read)::float8 as pages, n_live_tup::float8 as visits
      from pg_statio_user_tables join pg_stat_user_tables using (relid) where relid = '"DepartmentVisit"'::regclass`;
    return counts;
  }

  async close(): Promise<void> {
    await this.server.close();
    await rm(this.home, { recursive: true, force: true });
  }
}

/** `visits` are the arrivals of the last day, as they are known at the end of the hour that begins at `from`. */
type Feed = (site: Site, visits: readonly Visit[], from: number) => Promise<void>;

/** One request for each timestamp of the hour. */
function eachEvent(send: (site: Site, visit: Visit, stamp: (typeof TIMESTAMPS)[number]) => Promise<void>): Feed {
  return async (site, visits, from) => {
    for (const visit of visits) for (const stamp of TIMESTAMPS) if (visit[stamp] > from) await send(site, visit, stamp);
  };
}

const FEEDS: Record<string, Feed> = {
  "An export with ids": (site, visits) => site.feedFile(csvOf(visits, true)),
  "HL7 v2": eachEvent((site, visit, stamp) => site.post("hl7", hl7Of(visit, stamp))),
  FHIR: eachEvent((site, visit) => site.post("fhir/Encounter", JSON.stringify(encounterOf(visit)))),
  "Single events": eachEvent((site, visit, stamp) => site.feedEvent(visit, stamp)),
  "An export without ids": (site, visits) => site.feedFile(csvOf(visits, false)),
};

const sites = [await Site.start(), await Site.start()];
const allCounts = (): Promise<{ pages: number; visits: number }[]> =>
  sleep(COUNTS_MILLISECONDS).then(() => Promise.all(sites.map((site) => site.counts())));
try {
  console.log(`${machine()}\n`);
  for (const [index, years] of [1, 10].entries()) {
    for (let year = years; year > 0; year--)
      await sites[index].feedFile(
        csvOf(visitsAt(END - year * YEAR, Math.min(END, END - (year - 1) * YEAR + 3 * DAY)), true),
      );
    await sites[index].settle();
  }
  let before = await allCounts();
  console.log(`Stored: ${before.map(({ visits }) => whole(visits)).join(" and ")} visits.\n`);
  const rows: string[][] = [];
  for (const [day, [name, feed]] of Object.entries(FEEDS).entries()) {
    const times: number[][] = [[], []];
    for (let hour = 0; hour < HOURS; hour++) {
      const from = END + day * DAY + hour * HOUR;
      const visits = visitsAt(from + HOUR - DAY, from + HOUR);
      for (const index of hour % 2 ? [0, 1] : [1, 0]) {
        const started = performance.now();
        await feed(sites[index], visits, from);
        times[index].push(performance.now() - started);
      }
    }
    const after = await allCounts();
    const pages = after.map((counts, index) => (counts.pages - before[index].pages) / HOURS);
    const cells = ([one, ten]: number[]): string[] => [whole(one), whole(ten), (ten / one).toFixed(2)];
    rows.push([name, ...cells(times.map((own) => quantile(Float64Array.from(own), 0.5))), ...cells(pages)]);
    before = after;
  }
  printTable(
    ["An hour, fed as", "Milliseconds, 1 year", "10 years", "Ratio", "Pages, 1 year", "10 years", "Ratio"],
    rows,
  );
} finally {
  for (const site of sites) await site.close();
}
