import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Fees } from "@edtwin/twin";
import { freeBytes } from "./database/home.ts";
import { type Location, openStore } from "./database/open.ts";
import { StorageWatch } from "./database/storage-watch.ts";
import { Refusal, SetupError } from "./errors.ts";
import type { Executor, ExecutorPorts } from "./evaluation/executor.ts";
import { ThreadExecutor } from "./executors/threads.ts";
import { feesFromEnvironment } from "./fees.ts";
import { sha256 } from "./hash.ts";
import { type AppOptions, createApp } from "./http/app.ts";
import { INTERRUPTED, sweepImports } from "./import-sweep.ts";
import { createLog, type Log } from "./log.ts";
import { THIS_PROCESS } from "./processes.ts";
import { Runner } from "./runs/runner.ts";
import { carryOutImport } from "./services/imports.ts";
import type { Backend, ImportJob } from "./services/scope.ts";
import { keepUpDepartments, keepUpNow } from "./services/upkeep.ts";
import { askProvider } from "./sign-on/provider-request.ts";
import { ensureLocalHospital, NO_QUOTA } from "./store/hospitals.ts";
import { type Caller, callerOf, newSecret } from "./store/keys.ts";
import type { Store } from "./store/store.ts";
import { UploadFolder } from "./uploads.ts";
import { WebhookSender } from "./webhooks/sender.ts";
import { FairScheduler } from "./workers/scheduler.ts";
import { SharedThreads } from "./workers/shared-threads.ts";

export interface ServerOptions extends Location, AppOptions {
  /** The default is any free port, on loopback. */
  readonly port?: number;
  readonly host?: string;
  /** Threads that evaluate. The default is one for each core. */
  readonly workers?: number;
  readonly executor?: (ports: ExecutorPorts) => Executor;
  /**
   * True for a server, false for a single command. A server takes over runs whose processes have died, evaluates at a
   * lower priority than it answers requests, and keeps its uploads across a restart.
   */
  readonly isShared?: boolean;
  readonly fees?: Fees;
  readonly log?: Log;
  readonly clock?: Backend["clock"];
}

export interface Server {
  /** Of /graphql. */
  readonly url: string;
  readonly store: Store;
  readonly backend: Backend;
  /** Does the upkeep of the departments that are due by the clock. A shared server does so on its own. */
  upkeep(): Promise<number>;
  /** Does one department's upkeep, due or not. */
  keepUp(departmentId: string): Promise<void>;
  /** Starts the threads that a run will need, so that they load while something else is awaited. */
  warmUp(): void;
  /** Resolves when this process next finds the run to be over, which spares a client the pause before its next poll. */
  endOf(runId: string): Promise<void>;
  /** The explanation, if something has just failed because the disk is full or cannot be written. */
  storageTrouble(): Error | undefined;
  /** A key to the local hospital that is never stored, and so ends with this process. */
  localKey(): Promise<string>;
  /** Gives the requests and imports under way ten seconds to finish. Runs stay as they are, for the next server. */
  close(): Promise<void>;
}

/** One hospital may use all but one of each. */
const SLOTS = { requestWorkers: 3, readers: 2, eventLoop: 2 };
const REQUEST_WORKER_SECONDS = 120;
/** The limit makes the collector work sooner. */
const READER_HEAP = { maxOldGenerationSizeMb: 1024 };
const SWEEP_MILLISECONDS = 5000;
const GRACE_MILLISECONDS = 10_000;

async function repeat(
  work: () => Promise<unknown>,
  signal: AbortSignal,
  report: (error: unknown) => void,
): Promise<void> {
  while (await sleep(SWEEP_MILLISECONDS, true, { signal }).catch(() => false)) await work().catch(report);
}

export async function startServer(options: ServerOptions): Promise<Server> {
  const { port = 0, host = "127.0.0.1", workers = availableParallelism(), isShared = false } = options;
  const { fees = feesFromEnvironment() } = options;
  const storage = new StorageWatch(options, options.log ?? createLog("error"), isShared);
  const { log } = storage;
  const { store, close: closeStore } = await openStore(options, log);
  const { executor = (ports) => new ThreadExecutor(workers, ports, isShared) } = options;
  const runner = await (async () => new Runner(store, executor, log, isShared))().catch(async (error) => {
    await closeStore();
    throw error;
  });
  const requestWorkers = new SharedThreads(SLOTS.requestWorkers, { limitSeconds: REQUEST_WORKER_SECONDS });
  const readers = new SharedThreads(SLOTS.readers, { resourceLimits: READER_HEAP, isSingleUse: true });
  const localKeys = new Map<string, Caller>();
  const closing = new AbortController();
  // A subscription checks its key repeatedly, so refusing every key while closing also ends the subscriptions.
  const authenticate = async (secret: string): Promise<Caller | undefined> => {
    // A single command would otherwise wait for a run that cannot go on.
    const trouble = !isShared && storage.trouble;
    if (trouble) throw trouble;
    return closing.signal.aborted ? undefined : (localKeys.get(sha256(secret)) ?? callerOf(store, secret));
  };
  const imports = new Set<Promise<void>>();
  const beginImport = async (job: ImportJob): Promise<void> => {
    const running = carryOutImport(backend, job, log)
      .catch((error) => log.error({ err: error }, "An import failed."))
      .finally(() => imports.delete(running));
    imports.add(running);
  };
  const backend: Backend = {
    store,
    runner,
    uploads: new UploadFolder(options.home, !isShared),
    requestWorkers,
    readers,
    eventLoop: new FairScheduler(SLOTS.eventLoop),
    askProvider,
    fees,
    clock: options.clock ?? (() => new Date()),
    importOwner: THIS_PROCESS,
    beginImport,
  };
  const processFacts = { homeFreeBytes: (): number => freeBytes(options.home) };
  const app = await createApp(backend, authenticate, log, { ...options, processFacts });
  const http = app.listen(port, host);
  // Longer than clients and proxies keep an idle connection, so that none sends into one that is being closed.
  http.keepAliveTimeout = 120_000;
  const upkeep = (): Promise<number> => keepUpDepartments(backend, log, closing.signal);
  const sweeping = Promise.all([
    repeat(
      () => sweepImports(store, backend.uploads),
      closing.signal,
      (err) => log.error({ err }, "A sweep of imports failed."),
    ),
    isShared && repeat(upkeep, closing.signal, (err) => log.error({ err }, "The upkeep of departments failed.")),
  ]);
  const webhooks = new WebhookSender(store, log);

  const close = async (): Promise<void> => {
    closing.abort();
    const closed = new Promise((resolve) => http.close(resolve));
    const idleCheck = setInterval(() => http.closeIdleConnections(), 20);
    await Promise.race([Promise.all([closed, ...imports]), sleep(GRACE_MILLISECONDS, undefined, { ref: false })]);
    clearInterval(idleCheck);
    http.closeAllConnections();
    await Promise.all([
      runner.close(),
      requestWorkers.close(new Refusal("UNAVAILABLE", "The server is stopping. Try again.")),
      readers.close(new Refusal("INTERNAL_SERVER_ERROR", INTERRUPTED.error)),
      sweeping,
      // Stopping the readers makes these delete their uploads and record their end.
      ...imports,
    ]);
    await webhooks.close();
    await closeStore();
  };
  await once(http, "listening").catch(async ({ code }: NodeJS.ErrnoException) => {
    await close();
    throw new SetupError(
      `The server cannot listen on ${host}:${port} (${code}). Choose another with --port or --host.`,
    );
  });
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${(http.address() as AddressInfo).port}/graphql`,
    store,
    backend,
    upkeep,
    keepUp: (departmentId) => keepUpNow(backend, log, departmentId),
    warmUp: () => runner.warmUp(),
    endOf: (runId) => runner.endOf(runId),
    storageTrouble: () => storage.trouble,
    async localKey() {
      const secret = newSecret();
      const hospitalId = await ensureLocalHospital(store);
      localKeys.set(sha256(secret), {
        hospitalId,
        keyId: null,
        role: "ADMIN",
        requestsPerMinute: NO_QUOTA.requestsPerMinute,
      });
      return secret;
    },
    close,
  };
}
