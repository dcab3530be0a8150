/** Every address here is that of a receiver which the test has started on loopback. */
import { expect, test, vi } from "vitest";
import { startReceiver } from "../testing/receiver.ts";
import { send } from "./send.ts";

/** Only Linux answers on all of 127.0.0.0/8. */
const withTwoAddresses = test.runIf(process.platform === "linux");
const to = (url, networks = ["127.0.0.1/32"]) => ({ url, networks, headers: { "webhook-id": "msg_1" }, body: '"é"' });
const resolving = (...addresses) => vi.fn(async () => addresses.map((address) => ({ address, family: 4 })));

test("loopback is refused by number and by name without a connection, until it is allowed", async () => {
  const receiver = await startReceiver();
  const { port } = receiver;
  expect((await send(to(`https://127.0.0.1:${port}/`, []))).error).toMatch(/^127.0.0.1 is a loopback address/);
  expect((await send(to(`https://localhost:${port}/`, []))).error).toMatch(/^localhost resolves to a loopback address/);
  expect(receiver.connections).toBe(0);
  expect(await send(to(`http://localhost:${port}/a?b`))).toMatchObject({ statusCode: 204 });
  expect(receiver.requests).toMatchObject([{ path: "/a?b", body: '"é"', headers: { host: `localhost:${port}` } }]);
});

withTwoAddresses("it resolves once, and connects only to an address that passed the check", async () => {
  const refused = await startReceiver();
  const allowed = await startReceiver(undefined, "127.0.0.2", refused.port);
  const resolve = resolving("127.0.0.1", "127.0.0.2");
  await send(to(`http://localhost:${refused.port}/`, ["127.0.0.2/32"]), { resolve });
  expect([resolve.mock.calls.length, refused.connections, allowed.requests.length]).toEqual([1, 0, 1]);
});

withTwoAddresses("a redirect's target is checked too, by number and by name", async () => {
  const inner = await startReceiver(undefined, "127.0.0.2");
  const front = await startReceiver(() => [307, { location: inner.url }]);
  expect((await send(to(front.url))).error).toMatch(/^A redirect was refused. 127.0.0.2 is a loopback/);
  front.answer = () => [308, { location: `http://localhost:${inner.port}/` }];
  const resolve = resolving("127.0.0.2");
  expect((await send(to(front.url), { resolve })).error).toMatch(
    /^A redirect was refused. localhost resolves to a loop/,
  );
  expect(inner.connections).toBe(0);
  expect(await send(to(front.url, ["127.0.0.0/30"]), { resolve })).toMatchObject({ statusCode: 204 });
  expect(inner.requests).toMatchObject([{ body: '"é"', headers: { "webhook-id": "msg_1" } }]);
});

test("a redirect that would lose the body, and a circle of redirects, fail", async () => {
  const receiver = await startReceiver(() => [302, { location: "/moved" }]);
  expect(await send(to(receiver.url))).toMatchObject({ statusCode: 302, error: expect.stringContaining("new URL") });
  receiver.answer = () => [307, { location: "/again" }];
  expect((await send(to(receiver.url))).error).toBe("It redirects more than 3 times.");
  expect(receiver.requests.map(({ path }) => path).join(" ")).toBe("/hook /hook /again /again /again");
});

test("a silent receiver, a look-up that hangs and a stopping process each end the attempt", async () => {
  const { url, port } = await startReceiver(() => undefined);
  const timeoutSeconds = 0.05;
  expect((await send(to(url), { timeoutSeconds })).error).toMatch(/^No answer came/);
  const resolve = () => new Promise(() => {});
  expect((await send(to(`http://localhost:${port}/`), { timeoutSeconds, resolve })).error).toMatch(/^No answer came/);
  for (const signal of [AbortSignal.timeout(50), AbortSignal.abort()])
    expect((await send(to(url), { signal })).error).toMatch(/^edtwin stopped/);
});

test("Retry-After is read as seconds or as a date", async () => {
  const receiver = await startReceiver(() => [429, { "retry-after": "120" }]);
  expect((await send(to(receiver.url))).retryAfterSeconds).toBe(120);
  receiver.answer = () => [503, { "retry-after": new Date(Date.now() + 600_000).toUTCString() }];
  expect((await send(to(receiver.url))).retryAfterSeconds).toBeCloseTo(600, -2);
});
