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

/** Prisma wraps the same fault in one way for a model's query, another for a raw one, and not at all for a commit. */
export function isOutage(error: unknown): boolean {
  const { code, message = "", cause, meta } = (error ?? {}) as DatabaseError;
  if (meta?.driverAdapterError) return isOutage(meta.driverAdapterError);
  return OUTAGE.test(`${code} ${cause?.kind} ${cause?.originalCode}`) || DRIVER_MESSAGES.test(message);
}
