import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** A webhook's receiver on loopback, for one test. `answer` gives a status and headers, or nothing to stay silent. */
export async function startReceiver(answer = () => [204], host = "127.0.0.1", port = 0) {
  const requests = [];
  const server = createServer(async (request, response) => {
    requests.push({ path: request.url, headers: request.headers, body: await text(request) });
    const reply = await receiver.answer(requests.at(-1));
    if (reply) response.writeHead(...reply).end();
  });
  await once(server.listen(port, host), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const receiver = { answer, requests, connections: 0, port: server.address().port };
  server.on("connection", () => receiver.connections++);
  return Object.assign(receiver, { url: `http://${host}:${receiver.port}/hook` });
}

/** Worked out from the specification, without the library that signs. */
export function isSignedBy(secret, { headers, body }) {
  const hmac = createHmac("sha256", Buffer.from(secret.replace("whsec_", ""), "base64"));
  const signature = hmac.update(`${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`).digest("base64");
  return headers["webhook-signature"].split(" ").includes(`v1,${signature}`);
}
