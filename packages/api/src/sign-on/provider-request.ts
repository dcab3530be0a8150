/**
 * Makes one request to an identity provider, within the addresses that a webhook may reach. It needs no database, so it can
 * run where that is out of reach.
 */
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { InputError } from "@edtwin/sim";
import { parseGuardedUrl } from "../webhooks/addresses.ts";
import {
  checkedAddresses,
  failureInWords,
  lookUpAll,
  pinnedRequest,
  type Resolve,
  untilAborted,
} from "../webhooks/connection.ts";

export interface ProviderRequest {
  readonly url: string;
  readonly method: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body?: string;
  /** The private networks that it may reach. */
  readonly networks: readonly string[];
}

export type ProviderAnswer =
  { readonly status: number; readonly contentType: string; readonly body: string } | { readonly error: string };

export type AskProvider = (request: ProviderRequest) => Promise<ProviderAnswer>;

export const PROVIDERS_URL = "An identity provider's URL";
const TIMEOUT_SECONDS = 10;
const MAX_BYTES = 2 ** 19;

async function textOf(response: IncomingMessage): Promise<string> {
  const parts: Buffer[] = [];
  let bytes = 0;
  for await (const part of response) {
    bytes += part.length;
    if (bytes > MAX_BYTES) throw new InputError(`Its answer has more than ${MAX_BYTES} bytes.`);
    parts.push(part);
  }
  return Buffer.concat(parts).toString();
}

async function exchange(request: ProviderRequest, resolve: Resolve, signal: AbortSignal): Promise<ProviderAnswer> {
  const { method, headers, body, networks } = request;
  const url = parseGuardedUrl(PROVIDERS_URL, request.url, networks);
  const addresses = await checkedAddresses(url, networks, resolve);
  signal.throwIfAborted();
  const sent = pinnedRequest(url, addresses, { method, headers, signal });
  try {
    const [response] = (await once(sent.end(body), "response", { signal })) as [IncomingMessage];
    const { statusCode: status = 0 } = response;
    if (status >= 300 && status < 400)
      throw new InputError(`It answers with a redirect (${status}), and none is followed.`);
    return { status, contentType: response.headers["content-type"] ?? "", body: await textOf(response) };
  } finally {
    sent.on("error", () => {}).destroy();
  }
}

/** Never throws. */
export function askProvider(request: ProviderRequest, resolve: Resolve = lookUpAll): Promise<ProviderAnswer> {
  const signal = AbortSignal.timeout(1000 * TIMEOUT_SECONDS);
  return untilAborted(exchange(request, resolve, signal), signal).catch((error) => {
    if (signal.aborted) return { error: `No answer came within ${TIMEOUT_SECONDS} seconds.` };
    return { error: error instanceof InputError ? error.message : failureInWords(error) };
  });
}
