/** /metrics, for Prometheus with an operator's key. docs/deployment.md lists the metrics. */
import { type RequestHandler, Router } from "express";
import { Counter, Gauge, Histogram, Registry } from "prom-client";
import { requireAccess } from "../graphql/context.ts";
import { type Counts, countAll } from "../store/metrics.ts";
import { contextOf } from "./gate.ts";

/** What only a long-running process can tell. */
export interface ProcessFacts {
  homeFreeBytes(): number;
}

type Sample = readonly [labels: Record<string, string>, value: number];

/** Made anew for each scrape, so that the series of a deleted hospital or department ends. */
function snapshot({ backlog, runs, usage, feeds, databaseBytes }: Counts, own?: ProcessFacts): Registry {
  const registry = new Registry();
  const add = (name: string, help: string, samples: readonly Sample[]): void => {
    if (samples.length === 0) return;
    const settings = { name, help, labelNames: Object.keys(samples[0][0]), registers: [registry] };
    const metric = name.endsWith("_total") ? new Counter(settings) : new Gauge(settings);
    for (const [labels, value] of samples) metric.labels(labels).inc(value);
  };
  const byHospital = (field: "evaluations" | "cacheHits" | "seconds"): Sample[] =>
    usage.map((row) => [{ hospital: row.hospital }, row[field]]);
  add(
    "edtwin_queue_depth",
    "Work that is waiting or under way.",
    Object.entries(backlog).map(([queue, depth]) => [{ queue }, depth]),
  );
  add(
    "edtwin_runs",
    "Stored runs.",
    runs.map(({ count, ...labels }) => [labels, count]),
  );
  add("edtwin_evaluations_total", "Evaluations that were simulated.", byHospital("evaluations"));
  add("edtwin_cache_hits_total", "Evaluations that finished runs took from the cache.", byHospital("cacheHits"));
  add("edtwin_compute_seconds_total", "Time spent simulating.", byHospital("seconds"));
  add(
    "edtwin_feed_age_seconds",
    "Time since a department was last fed.",
    feeds.map(({ ageSeconds, ...labels }) => [labels, ageSeconds]),
  );
  add("edtwin_database_bytes", "Size of the database.", [[{}, databaseBytes]]);
  if (own) {
    add("edtwin_home_free_bytes", "Free space on the disk of EDTWIN_HOME.", [[{}, own.homeFreeBytes()]]);
    add("process_resident_memory_bytes", "Memory of this server, without Postgres.", [[{}, process.memoryUsage.rss()]]);
    add("process_start_time_seconds", "When this server started.", [[{}, Math.round(performance.timeOrigin / 1000)]]);
  }
  return registry;
}

export class Metrics {
  private readonly lasting = new Registry();
  private readonly requests = new Histogram({
    name: "edtwin_http_request_duration_seconds",
    help: "Requests to this server, by the pattern of their route.",
    labelNames: ["method", "route", "status"],
    buckets: [0.005, 0.025, 0.1, 0.25, 1, 2.5, 10, 60],
    registers: [this.lasting],
  });

  /** A function has no `own`: each scrape would reach another instance, with other counts of requests. */
  constructor(private readonly own?: ProcessFacts) {}

  /** `route` is a pattern, never a path: a client must not be able to make new series. */
  countRequest(method: string, route: string | undefined, status: number, seconds: number): void {
    if (this.own) this.requests.observe({ method, route: route ?? "other", status }, seconds);
  }

  routes(): Router {
    const scrape: RequestHandler = async (_, response) => {
      const { caller, backend } = contextOf(response);
      requireAccess(caller, "OPERATOR");
      const stored = snapshot(await countAll(backend.store), this.own);
      const registry = this.own ? Registry.merge([stored, this.lasting]) : stored;
      response.set("content-type", registry.contentType).end(await registry.metrics());
    };
    return Router().get("/metrics", scrape);
  }
}
