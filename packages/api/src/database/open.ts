import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { sweepImports } from "../import-sweep.ts";
import { createLog, type Log } from "../log.ts";
import { Store } from "../store/store.ts";
import { UploadFolder } from "../uploads.ts";
import { useEmbeddedPostgres } from "./embedded.ts";
import { migrate } from "./migrate.ts";

export interface Location {
  /** Holds the embedded database and files. */
  readonly home: string;
  /** Another Postgres, in place of the embedded one. */
  readonly databaseUrl?: string;
}

export function locationFromEnvironment(): Location {
  const { EDTWIN_HOME, DATABASE_URL } = process.env;
  return { home: resolve(EDTWIN_HOME || join(homedir(), ".edtwin")), databaseUrl: DATABASE_URL || undefined };
}

export interface OpenStore {
  readonly store: Store;
  close(): Promise<void>;
}

/** Starts the embedded Postgres if it is needed, brings the tables up to date, and cleans up after killed imports. */
export async function openStore({ home, databaseUrl }: Location, log: Log = createLog("error")): Promise<OpenStore> {
  const { url, release } = databaseUrl
    ? { url: databaseUrl, release: async () => {} }
    : await useEmbeddedPostgres(home);
  await migrate(url).catch(async (error) => {
    await release();
    throw error;
  });
  const store = new Store(url);
  await sweepImports(store, new UploadFolder(home)).catch((error) =>
    log.error({ err: error }, "A sweep of imports failed."),
  );
  return { store, close: () => store.close().finally(release) };
}

/** Starts the embedded Postgres if it is needed, and leaves the tables as they are. */
export async function withDatabaseUrl<Value>(
  { home, databaseUrl }: Location,
  work: (url: string) => Promise<Value>,
): Promise<Value> {
  if (databaseUrl) return work(databaseUrl);
  const { url, release } = await useEmbeddedPostgres(home);
  return work(url).finally(release);
}
