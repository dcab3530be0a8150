import { gzipSync } from "node:zlib";
import { jsonBytes, LIMITS } from "../cloud/limits.ts";
import { ERROR_CODES } from "../errors.ts";

export interface UrlResponse {
  readonly statusCode: number;
  readonly headers: Record<string, string>;
  /** In base64, which leaves it three quarters of a function's payload. */
  readonly body: string;
}

/** Lambda would turn a response over its limit into a bare 502. It is compressed instead, or else refused in words. */
export function withinPayload(response: UrlResponse, acceptedEncodings = ""): UrlResponse {
  if (jsonBytes(response) <= LIMITS.payloadBytes) return response;
  const { "content-length": _, ...headers } = response.headers;
  if (/\bgzip\b(?!;\s*q=0(\.0*)?\s*(,|$))/.test(acceptedEncodings)) {
    const body = gzipSync(Buffer.from(response.body, "base64")).toString("base64");
    const compressed = { ...response, headers: { ...headers, "content-encoding": "gzip" }, body };
    if (jsonBytes(compressed) <= LIMITS.payloadBytes) return compressed;
  }
  const { "content-disposition": __, ...plain } = headers;
  const message =
    "The request was carried out, but its answer is too large for this server to send. " +
    'Ask for fewer fields or a smaller page, and send "Accept-Encoding: gzip".';
  const refusal = { errors: [{ message, extensions: { code: "LIMIT_EXCEEDED" } }] };
  return {
    ...response,
    statusCode: ERROR_CODES.LIMIT_EXCEEDED[0],
    headers: { ...plain, "content-type": "application/json" },
    body: Buffer.from(JSON.stringify(refusal)).toString("base64"),
  };
}
