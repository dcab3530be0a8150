interface DatabaseError {
  readonly code?: string;
  readonly message?: string;
  readonly cause?: { readonly kind?: string; readonly originalCode?: string };
  readonly meta?: { readonly driverAdapterError?: DatabaseError };
}

/** The codes for a lost connection from Node, the driver, Prisma's adapter and Postgres (its classes 08 and 57P). */
const OUTAGE =
  /\b(ECONNREFUSED|ECONNRESET|EPIPE|ETIMEDOUT|DatabaseNotReachable|ConnectionClosed|SocketTimeout|08\w{3}|57P0[123])\b/;
const DRIVER_MESSAGES = /Connection terminated|not queryable|timeout exceeded when trying to connect/;

/** Node's codes, and that of Postgres. */
const DISK_FULL = /\b(ENOSPC|EDQUOT|53100)\b/;

/** Prisma wraps the same fault in one way for a model's query, another for a raw one, and not at all for a commit. */
function unwrap(error: unknown): { codes: string; message: string } {
  const { code, message = "", cause, meta } = (error ?? {}) as DatabaseError;
  if (meta?.driverAdapterError) return unwrap(meta.driverAdapterError);
  return { codes: `${code} ${cause?.kind} ${cause?.originalCode}`, message };
}

export function isOutage(error: unknown): boolean {
  const { codes, message } = unwrap(error);
  return OUTAGE.test(codes) || DRIVER_MESSAGES.test(message);
}

export function isDiskFull(error: unknown): boolean {
  return DISK_FULL.test(unwrap(error).codes);
}
