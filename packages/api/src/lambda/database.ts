/**
 * A function's way to Postgres. Each transaction sets its role, for which RDS Proxy may tie one of the database's
 * connections to this one until it ends. Lambda freezes an idle instance with its sockets open, so none is left open.
 */
import pg from "pg";
import { LIMITS } from "../cloud/limits.ts";
import { setting } from "../cloud/settings.ts";
import { poolSettings, Store } from "../store/store.ts";

const url = setting("DATABASE_URL");
const pool = new pg.Pool({ ...poolSettings(url), max: LIMITS.connectionsAFunction });

export const store = new Store(url, pool);

async function endIdleConnections(): Promise<void> {
  const idle = await Promise.allSettled(Array.from({ length: pool.idleCount }, () => pool.connect()));
  for (const connection of idle) if (connection.status === "fulfilled") connection.value.release(true);
}

/** Wraps the handler of every function that uses `store`. */
export function withDatabase<Event, Answer>(
  handle: (event: Event, context: object) => Promise<Answer>,
): (event: Event, context: object) => Promise<Answer> {
  return (event, context) => handle(event, context).finally(endIdleConnections);
}
