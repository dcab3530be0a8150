import { InputError } from "@edtwin/sim";
import { isDiskFull, isOutage } from "../database/outage.ts";
import { type ErrorCode, Refusal } from "../errors.ts";
import type { Log } from "../log.ts";

export interface PublicError {
  readonly message: string;
  readonly extensions: { readonly code: ErrorCode };
}

/** What a client is told of an error. The cause of an internal one goes only to the log. */
export function publicError(error: unknown, log: Log): PublicError {
  if (error instanceof InputError)
    return { message: error.message, extensions: { code: error instanceof Refusal ? error.code : "BAD_USER_INPUT" } };
  log.error({ err: error }, "A request failed.");
  if (isDiskFull(error)) {
    const message = "The server's disk is full, so this was not stored. Try again once its operator has made room.";
    return { message, extensions: { code: "UNAVAILABLE" } };
  }
  return isOutage(error)
    ? { message: "The database does not answer. Try again.", extensions: { code: "UNAVAILABLE" } }
    : { message: "Something went wrong in the server.", extensions: { code: "INTERNAL_SERVER_ERROR" } };
}
