/** Makes one attempt at a delivery. It needs no database and no secret, so it can run where those are out of reach. */
import type { LookupAddress } from "node:dns";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import { isIP } from "node:net";
import { InputError } from "@edtwin/sim";
import { addressFault, hostOf, parseWebhookUrl } from "./addresses.ts";

export interface SignedRequest {
  readonly url: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string;
  /** The private networks that it may reach. */
  readonly networks: readonly string[];
}

/** It has a status code, an error, or both. The body of an answer is never read. */
export interface Outcome {
  readonly statusCode?: number;
  readonly error?: string;
  readonly retryAfterSeconds?: number;
  readonly milliseconds: number;
}

export interface SendOptions {
  /** Aborts when the process is stopping. */
  readonly signal?: AbortSignal;
  readonly timeoutSeconds?: number;
  readonly resolve?: (host: string) => Promise<LookupAddress[]>;
}

const TIMEOUT_SECONDS = 15;
const MAX_REDIRECTS = 3;
/** The other redirects ask for a GET, which would lose the event. */
const FOLLOWED = [307, 308];
const CAUSES: Readonly<Record<string, string>> = {
  ENOTFOUND: "The host's name was not found",
  EAI_AGAIN: "The host's name could not be looked up",
  ECONNREFUSED: "The connection was refused",
  ECONNRESET: "The connection was closed before an answer came",
};

async function checkedAddresses(
  url: URL,
  networks: readonly string[],
  resolve: NonNullable<SendOptions["resolve"]>,
): Promise<LookupAddress[]> {
  const host = hostOf(url);
  const addresses = isIP(host) ? [{ address: host, family: isIP(host) }] : await resolve(host);
  const faults = addresses.map(({ address }) => addressFault(address, url.protocol === "https:", networks));
  const allowed = addresses.filter((_, index) => faults[index] === undefined);
  if (allowed.length === 0) throw new InputError(`${host} resolves to ${faults[0] ?? "no address"}.`);
  return allowed;
}

/** Connects only to `addresses`. A second look-up could give others, and a kept connection could lead elsewhere. */
async function post(
  url: URL,
  addresses: LookupAddress[],
  { headers, body }: SignedRequest,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const request = (url.protocol === "https:" ? httpsRequest : httpRequest)(url, {
    method: "POST",
    headers: { ...headers, "content-length": Buffer.byteLength(body) },
    agent: false,
    signal,
    lookup: (_, { all }, done) =>
      process.nextTick(() => (all ? done(null, addresses) : done(null, addresses[0].address, addresses[0].family))),
  });
  try {
    const [response] = await once(request.end(body), "response", { signal });
    return response;
  } finally {
    request.on("error", () => {}).destroy();
  }
}

function secondsToWait(header: string | undefined): number | undefined {
  if (header === undefined) return undefined;
  const seconds = /^\d+$/.test(header) ? Number(header) : (Date.parse(header) - Date.now()) / 1000;
  return seconds > 0 && Number.isFinite(seconds) ? seconds : undefined;
}

async function follow(
  request: SignedRequest,
  resolve: NonNullable<SendOptions["resolve"]>,
  signal: AbortSignal,
): Promise<Omit<Outcome, "milliseconds">> {
  let [target, from]: [string, URL?] = [request.url];
  for (let redirects = 0; ; redirects++) {
    try {
      const url = parseWebhookUrl(target, request.networks, from);
      const addresses = await checkedAddresses(url, request.networks, resolve);
      signal.throwIfAborted();
      const { statusCode = 0, headers } = await post(url, addresses, request, signal);
      if (statusCode < 300 || statusCode >= 400)
        return { statusCode, retryAfterSeconds: secondsToWait(headers["retry-after"]) };
      if (!FOLLOWED.includes(statusCode) || !headers.location)
        return { statusCode, error: "Only the redirects 307 and 308 are followed. Give the webhook its new URL." };
      if (redirects === MAX_REDIRECTS) return { statusCode, error: `It redirects more than ${MAX_REDIRECTS} times.` };
      [target, from] = [headers.location, url];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { error: from ? `A redirect was refused. ${error.message}` : error.message };
    }
  }
}

/** Never throws. An error is given by its code, since Node's own messages name addresses. */
export async function send(request: SignedRequest, options: SendOptions = {}): Promise<Outcome> {
  const { timeoutSeconds = TIMEOUT_SECONDS, resolve = (host) => lookup(host, { all: true }) } = options;
  const began = performance.now();
  const ending = new AbortController();
  const timer = setTimeout(
    () => ending.abort(`No answer came within ${timeoutSeconds} seconds.`),
    1000 * timeoutSeconds,
  );
  const stop = (): void => ending.abort("edtwin stopped before an answer came.");
  if (options.signal?.aborted) stop();
  options.signal?.addEventListener("abort", stop);
  // A look-up cannot be aborted, so the attempt ends without waiting for it.
  const aborted = once(ending.signal, "abort").then(() => Promise.reject());
  const outcome = await Promise.race([follow(request, resolve, ending.signal), aborted]).catch((error) => {
    if (ending.signal.aborted) return { error: String(ending.signal.reason) };
    const { code = "unknown" } = error as NodeJS.ErrnoException;
    const isCertificate = /CERT|UNABLE_TO_VERIFY/.test(code);
    return {
      error: `${CAUSES[code] ?? (isCertificate ? "The certificate is not trusted" : "The request failed")} (${code}).`,
    };
  });
  clearTimeout(timer);
  options.signal?.removeEventListener("abort", stop);
  return { ...outcome, milliseconds: Math.round(performance.now() - began) };
}
