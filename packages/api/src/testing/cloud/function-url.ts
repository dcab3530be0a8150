import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/** Turns HTTP requests into the events of a Lambda function URL. */
export function functionUrl(invoke) {
  return createServer(async (request, response) => {
    const [rawPath, rawQueryString = ""] = request.url.split("?");
    // A function URL takes cookies out of the headers, in both directions.
    const { cookie, ...others } = request.headers;
    const event = {
      version: "2.0",
      rawPath,
      rawQueryString,
      cookies: cookie?.split("; "),
      headers: { ...others, "x-forwarded-proto": "http" },
      requestContext: { http: { method: request.method, path: rawPath, sourceIp: "127.0.0.1" } },
      body: (await buffer(request)).toString("base64"),
      isBase64Encoded: true,
    };
    const {
      statusCode,
      headers,
      cookies = [],
      body,
      isBase64Encoded,
    } = await invoke(event).catch((error) => ({
      statusCode: 502,
      body: error.message,
    }));
    response
      .writeHead(statusCode, { ...headers, "set-cookie": cookies })
      .end(Buffer.from(body, isBase64Encoded ? "base64" : "utf8"));
  });
}
