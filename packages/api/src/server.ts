import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { Prices } from "@edtwin/twin";
import { type Location, openStore } from "./database/open.ts";
import { SetupError } from "./errors.ts";
import type { Executor, ExecutorPorts } from "./evaluation/executor.ts";
import { ThreadExecutor } from "./executors/threads.ts";
import { sha256 } from "./hash.ts";
import { type AppOptions, createApp } from "./http/app.ts";
import { createLog, type Log } from "./log.ts";
import { pricesFromEnvironment } from "./prices.ts";
import { Runner } from "./runs/runner.ts";
import { carryOutImport } from "./services/imports.ts";
import type { Backend, ImportJob } from "./services/scope.ts";
import { ensureLocalHospital, NO_QUOTA } from "./store/hospitals.ts";
import { type Caller, callerOf, newSecret } from "./store/keys.ts";
import type { Store } from "./store/store.ts";
import { UploadFolder } from "./uploads.ts";
import { WorkerPool } from "./workers/pool.ts";
import { readerThreads } from "./workers/readers.ts";

export interface ServerOptions extends Location, AppOptions {
  /** The default is any free port, on loopback. */
  readonly port?: number;
  readonly host?: string;
  /** Threads that evaluate. The default is one for each core. */
  readonly workers?: number;
  readonly executor?: (ports: ExecutorPorts) => Executor;
  /**
   * For a server, as against a single command. It takes over runs whose processes have died, and its evaluations give way
   * to its requests.
   */
  readonly isShared?: boolean;
  readonly prices?: Prices;
  readonly log?: Log;
}

export interface Server {
  /** Of /graphql. */
  readonly url: string;
  readonly store: Store;
  /** A key to the local hospital that is never stored, and so ends with this process. */
  localKey(): Promise<string>;
  /** Lets the requests under way finish first, for a while. Runs stay as they are, for the next server. */
  close(): Promise<void>;
}

const REQUEST_WORKER_THREADS = 2;
const REQUEST_WORKER_SECONDS = 120;
const GRACE_MILLISECONDS = 10_000;

export async function startServer(options: ServerOptions): Promise<Server> {
  const { port = 0, host = "127.0.0.1", workers = availableParallelism(), isShared = false } = options;
  const { log = createLog("error"), prices = pricesFromEnvironment() } = options;
  const { store, close: closeStore } = await openStore(options);
  const { executor = (ports) => new ThreadExecutor(workers, ports, isShared) } = options;
  const runner = await (async () => new Runner(store, executor, log, isShared))().catch(async (error) => {
    await closeStore();
    throw error;
  });
  const requestWorkers = new WorkerPool(REQUEST_WORKER_THREADS, { limitSeconds: REQUEST_WORKER_SECONDS });
  const uploads = new UploadFolder(join(options.home, "uploads"));
  const passing = new Map<string, Caller>();
  let isClosing = false;
  // A subscription asks for its key again and again, so refusing every key is also what ends those.
  const authenticate = async (secret: string): Promise<Caller | undefined> =>
    isClosing ? undefined : (passing.get(sha256(secret)) ?? callerOf(store, secret));
  const imports = new Set<Promise<void>>();
  const beginImport = async (job: ImportJob): Promise<void> => {
    const running = carryOutImport(backend, job, log)
      .catch((error) => log.error({ err: error }, "An import failed."))
      .finally(() => imports.delete(running));
    imports.add(running);
  };
  const backend: Backend = { store, runner, uploads, requestWorkers, readers: readerThreads, prices, beginImport };
  const app = await createApp(backend, authenticate, log, options);
  const http = app.listen(port, host);
  // Longer than clients and proxies keep an idle connection, so that none sends into one that is being closed.
  http.keepAliveTimeout = 120_000;

  const close = async (): Promise<void> => {
    isClosing = true;
    const closed = new Promise((resolve) => http.close(resolve));
    const sweep = setInterval(() => http.closeIdleConnections(), 20);
    await Promise.race([Promise.all([closed, ...imports]), sleep(GRACE_MILLISECONDS, undefined, { ref: false })]);
    clearInterval(sweep);
    http.closeAllConnections();
    await Promise.all([runner.close(), requestWorkers.close()]);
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
    async localKey() {
      const secret = newSecret();
      const hospitalId = await ensureLocalHospital(store);
      passing.set(sha256(secret), {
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
