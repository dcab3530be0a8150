/** A full or unwritable disk causes many errors that seem unrelated. This recognises the cause, and logs it once in their place. */
import { SetupError } from "../errors.ts";
import type { Log } from "../log.ts";
import { diskFull, explainFileError, freeBytes, GOING_ON, LEAST_FREE_BYTES } from "./home.ts";
import type { Location } from "./open.ts";
import { isDiskFull, isOutage } from "./outage.ts";

/** The trouble counts as over once no error has shown it for this long. */
const MEMORY_MILLISECONDS = 5000;
const REMINDER_MILLISECONDS = 60_000;

export class StorageWatch {
  /** Takes the place of the given log. Every error that is logged to it is examined. */
  readonly log: Log;
  private latest: { trouble: SetupError; at: number } | undefined;
  private loggedAt = Number.NEGATIVE_INFINITY;

  /** A single command ends with the explanation, so only a server needs it in its log. */
  constructor(
    private readonly location: Location,
    log: Log,
    isServer: boolean,
  ) {
    const error = (details: { err?: unknown }, message?: string): void => {
      const [trouble, at] = [this.explain(details.err), performance.now()];
      if (trouble) this.latest = { trouble, at };
      // Once there is room, Postgres still needs a moment to start again.
      else if (!(this.trouble && isOutage(details.err))) log.error(details, message);
      if (!trouble || !isServer || at - this.loggedAt < REMINDER_MILLISECONDS) return;
      this.loggedAt = at;
      log.error(trouble.message);
    };
    this.log = Object.assign(Object.create(log), { error });
  }

  get trouble(): SetupError | undefined {
    return this.latest && performance.now() - this.latest.at < MEMORY_MILLISECONDS ? this.latest.trouble : undefined;
  }

  private explain(error: unknown): SetupError | undefined {
    const { home, databaseUrl } = this.location;
    const { syscall, path } = (error ?? {}) as NodeJS.ErrnoException;
    if (isDiskFull(error) && databaseUrl && !syscall) {
      return new SetupError(
        `The disk of the database at DATABASE_URL is full. Nothing that was stored is lost. Give it more room. ${GOING_ON}`,
      );
    }
    // Postgres crashes when it cannot extend its log, and all that its clients see is an outage.
    if (isDiskFull(error) || (!databaseUrl && isOutage(error) && freeBytes(home) < LEAST_FREE_BYTES))
      return diskFull(home);
    return path?.startsWith(home) ? explainFileError(home, error) : undefined;
  }
}
