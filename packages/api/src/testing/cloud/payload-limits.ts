import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { LIMITS } from "../../cloud/limits.ts";

/** Stands in front of serverless-offline, and refuses a large event or answer in the way that Lambda does. */
export function payloadLimits(target) {
  const invoke = async (path, body) => {
    if (body.length > LIMITS.payloadBytes)
      return [413, { "x-amzn-errortype": "RequestEntityTooLargeException" }, '{"message":"The request is too large."}'];
    const answer = await fetch(target + path, {
      method: "POST",
      body,
      headers: { "content-type": "application/json" },
    });
    const payload = Buffer.from(await answer.arrayBuffer());
    if (payload.length <= LIMITS.payloadBytes)
      return [answer.status, Object.fromEntries([...answer.headers].filter(([name]) => /^x-amz/.test(name))), payload];
    const error = { errorType: "Function.ResponseSizeTooLarge", errorMessage: "The response is too large." };
    return [200, { "x-amz-function-error": "Unhandled" }, JSON.stringify(error)];
  };
  return createServer(async (request, response) => {
    try {
      const [status, headers, body] = await invoke(request.url, await buffer(request));
      response.writeHead(status, headers).end(body);
    } catch {
      response.destroy();
    }
  });
}
