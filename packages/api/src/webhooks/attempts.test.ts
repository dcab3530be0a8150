/** Steps through attempts on a clock of its own. No sender runs here, so nothing is sent. */
import { afterAll, beforeAll, expect, test } from "vitest";
import { migrate } from "../database/migrate.ts";
import { createHospital } from "../store/hospitals.ts";
import { Store } from "../store/store.ts";
import { deleteOldDeliveries, dueWebhooks, listDeliveries } from "../store/webhook-deliveries.ts";
import { queueEvent } from "../store/webhook-events.ts";
import { createWebhook, findWebhook, rotateSecret } from "../store/webhooks.ts";
import { freshDatabase } from "../testing/fixtures.ts";
import { isSignedBy } from "../testing/receiver.ts";
import { beginAttempt, LEASE_SECONDS, recordOutcome } from "./attempts.ts";

const EVENT = { type: "run.finished", data: {} };
let store;
beforeAll(async () => {
  const url = await freshDatabase();
  await migrate(url);
  store = new Store(url);
});
afterAll(() => store.close());

async function webhookWith(events) {
  const { id: hospitalId } = await createHospital(store, "Test");
  const ask = (verb, ...args) => store.forHospital(hospitalId, (tenant) => verb(tenant, ...args));
  const { id: webhookId, secret } = await ask(createWebhook, { name: "x", url: "https://localhost/", events: [] });
  for (let count = 0; count < events; count++) await ask(queueEvent, EVENT);
  const start = Date.now();
  const at = (seconds) => new Date(start + 1000 * seconds);
  return {
    ask,
    webhookId,
    secret,
    at,
    begin: (seconds) => beginAttempt(store, { hospitalId, webhookId }, at(seconds)),
    end: ({ ref }, seconds, outcome) => recordOutcome(store, ref, { milliseconds: 1, ...outcome }, at(seconds)),
    isDue: async (seconds) => (await dueWebhooks(store, at(seconds), 100)).some((due) => due.webhookId === webhookId),
    deliveries: async () => (await ask(listDeliveries, { first: 20 })).reverse(),
    disabledReason: async () => (await ask(findWebhook, webhookId)).disabledReason,
  };
}

test("ten attempts keep one id and back off over three days, and then the webhook is disabled", async () => {
  const hook = await webhookWith(1);
  const ids = new Set();
  let now = 0;
  for (const wait of [5, 300, 1800, 7200, 18_000, 36_000, 50_400, 72_000, 86_400]) {
    const attempt = await hook.begin(now);
    ids.add(attempt.request.headers["webhook-id"]);
    expect(Number(attempt.request.headers["webhook-timestamp"])).toBe(Math.floor(hook.at(now) / 1000));
    await hook.end(attempt, now, { statusCode: 500 });
    expect([await hook.isDue(now + wait - 1), await hook.begin(now + wait - 1)]).toEqual([false, undefined]);
    now += 1.2 * wait;
    expect(await hook.isDue(now)).toBe(true);
  }
  expect(await hook.disabledReason()).toBeNull();
  await hook.end(await hook.begin(now), now, { error: "Refused." });
  const [{ status, attempts }] = await hook.deliveries();
  expect([ids.size, status, attempts.length]).toEqual([1, "FAILED", 10]);
  expect(await hook.disabledReason()).toMatch(/three days/);
});

test("one event that its receiver keeps refusing neither holds up the next nor disables the webhook", async () => {
  const hook = await webhookWith(2);
  await hook.end(await hook.begin(0), 0, { statusCode: 400 });
  await hook.end(await hook.begin(1), 1, { statusCode: 200 });
  for (let day = 2; day < 20; day += 2)
    await hook.end(await hook.begin(day * 86_400), day * 86_400, { statusCode: 400 });
  expect(await hook.deliveries()).toMatchObject([{ status: "FAILED" }, { status: "DELIVERED" }]);
  expect(await hook.disabledReason()).toBeNull();
});

test("of many processes one gets the attempt, and another takes over when it dies", async () => {
  const hook = await webhookWith(2);
  const begun = (await Promise.all([0, 0, 0, 0].map(hook.begin))).filter(Boolean);
  expect([begun.length, await hook.isDue(LEASE_SECONDS - 1)]).toEqual([1, false]);
  const second = await hook.begin(LEASE_SECONDS);
  expect(second.ref.deliveryId).toBe(begun[0].ref.deliveryId);
  await hook.end(begun[0], LEASE_SECONDS, { statusCode: 410 });
  expect([await hook.begin(LEASE_SECONDS + 1), await hook.disabledReason()]).toEqual([undefined, null]);
  await hook.end(second, LEASE_SECONDS + 1, { statusCode: 200 });
  await hook.end(second, LEASE_SECONDS + 1, { statusCode: 500 });
  const attempts = [{ statusCode: 410 }, { statusCode: 200 }];
  expect(await hook.deliveries()).toMatchObject([{ status: "DELIVERED", attempts }, { status: "PENDING" }]);
});

test("Retry-After pauses all of a webhook's deliveries, and 410 ends them", async () => {
  const hook = await webhookWith(2);
  await hook.end(await hook.begin(0), 0, { statusCode: 429, retryAfterSeconds: 600 });
  expect(await hook.begin(599)).toBeUndefined();
  await hook.end(await hook.begin(600), 600, { statusCode: 410 });
  await hook.ask(queueEvent, EVENT);
  expect(await hook.deliveries()).toMatchObject([{ status: "FAILED" }, { status: "FAILED", attempts: [] }]);
  expect(await hook.disabledReason()).toMatch(/410/);
});

test("after a rotation both secrets sign, until the overlap ends", async () => {
  const hook = await webhookWith(1);
  const { secret } = await hook.ask(rotateSecret, hook.webhookId, 1);
  const signers = ({ request }) => [hook.secret, secret].map((each) => isSignedBy(each, request));
  expect([signers(await hook.begin(0)), signers(await hook.begin(3700))]).toEqual([
    [true, true],
    [false, true],
  ]);
});

test("an event goes with the transaction that fails, and an ended delivery goes after 30 days", async () => {
  const hook = await webhookWith(2);
  await expect(
    hook.ask((tenant) => queueEvent(tenant, EVENT).then(() => Promise.reject(new Error("No")))),
  ).rejects.toThrow("No");
  await hook.end(await hook.begin(0), 0, { statusCode: 200 });
  await deleteOldDeliveries(store, hook.at(29 * 86_400));
  expect(await hook.deliveries()).toHaveLength(2);
  await deleteOldDeliveries(store, hook.at(31 * 86_400));
  expect(await hook.deliveries()).toMatchObject([{ status: "PENDING" }]);
});
