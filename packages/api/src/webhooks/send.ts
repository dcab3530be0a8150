/** Makes one attempt at a delivery. It needs no database and no secret, so it can run where those are out of reach. */
import type { LookupAddress } from "node:dns";
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { InputError } from "@edtwin/sim";
import { parseWebhookUrl } from "./addresses.ts";
import {
  checkedAddresses,
  failureInWords,
  lookUpAll,
  pinnedRequest,
  type Resolve,
  untilAborted,
} from "./connection.ts";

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
  readonly resolve?: Resolve;
}

const TIMEOUT_SECONDS = 15;
const MAX_REDIRECTS = 3;
/** The other redirects ask for a GET, which would lose the event. */
const FOLLOWED = [307, 308];

async function post(
  url: URL,
  addresses: LookupAddress[],
  { headers, body }: SignedRequest,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const request = pinnedRequest(url, addresses, {
    method: "POST",
    headers: { ...headers, "content-length": Buffer.byteLength(body) },
    signal,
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
  resolve: Resolve,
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

/** Never throws. */
export async function send(request: SignedRequest, options: SendOptions = {}): Promise<Outcome> {
  const { timeoutSeconds = TIMEOUT_SECONDS, resolve = lookUpAll } = options;
  const began = performance.now();
  const ending = new AbortController();
  const timer = setTimeout(
    () => ending.abort(`No answer came within ${timeoutSeconds} seconds.`),
    1000 * timeoutSeconds,
  );
  const stop = (): void => ending.abort("edtwin stopped before an answer came.");
  if (options.signal?.aborted) stop();
  options.signal?.addEventListener("abort", stop);
  const outcome = await untilAborted(follow(request, resolve, ending.signal), ending.signal).catch((error) => {
    if (ending.signal.aborted) return { error: String(ending.signal.reason) };
    return { error: failureInWords(error) };
  });
  clearTimeout(timer);
  options.signal?.removeEventListener("abort", stop);
  return { ...outcome, milliseconds: Math.round(performance.now() - began) };
}
