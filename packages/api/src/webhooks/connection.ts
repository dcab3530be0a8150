/** Connects to an address that a hospital has stated, and only where addresses.ts allows. */
import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { type ClientRequest, request as httpRequest, type RequestOptions } from "node:http";
import { request as httpsRequest } from "node:https";
import { isIP } from "node:net";
import { InputError } from "@edtwin/sim";
import { addressFault, hostOf } from "./addresses.ts";

export type Resolve = (host: string) => Promise<LookupAddress[]>;

export const lookUpAll: Resolve = (host) => lookup(host, { all: true });

const CAUSES: Readonly<Record<string, string>> = {
  ENOTFOUND: "The host's name was not found",
  EAI_AGAIN: "The host's name could not be looked up",
  ECONNREFUSED: "The connection was refused",
  ECONNRESET: "The connection was closed before an answer came",
};

export async function checkedAddresses(
  url: URL,
  networks: readonly string[],
  resolve: Resolve,
): Promise<LookupAddress[]> {
  const host = hostOf(url);
  const addresses = isIP(host) ? [{ address: host, family: isIP(host) }] : await resolve(host);
  const faults = addresses.map(({ address }) => addressFault(address, url.protocol === "https:", networks));
  const allowed = addresses.filter((_, index) => faults[index] === undefined);
  if (allowed.length === 0) throw new InputError(`${host} resolves to ${faults[0] ?? "no address"}.`);
  return allowed;
}

/** Connects only to `addresses`. A second look-up could give others, and a kept connection could lead elsewhere. */
export function pinnedRequest(url: URL, addresses: LookupAddress[], options: RequestOptions): ClientRequest {
  return (url.protocol === "https:" ? httpsRequest : httpRequest)(url, {
    ...options,
    agent: false,
    lookup: (_, { all }, done) =>
      process.nextTick(() => (all ? done(null, addresses) : done(null, addresses[0].address, addresses[0].family))),
  });
}

/** Rejects as soon as the signal aborts. A look-up cannot be aborted, so `work` itself may take longer to end. */
export function untilAborted<Result>(work: Promise<Result>, signal: AbortSignal): Promise<Result> {
  return Promise.race([work, once(signal, "abort").then(() => Promise.reject(signal.reason))]);
}

/** An error is given by its code, since Node's own messages name addresses. */
export function failureInWords({ code = "unknown" }: NodeJS.ErrnoException): string {
  const isCertificate = /CERT|UNABLE_TO_VERIFY/.test(code);
  return `${CAUSES[code] ?? (isCertificate ? "The certificate is not trusted" : "The request failed")} (${code}).`;
}
