import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "@edtwin/sim";
import { type Client, graphql, type ResultOf, request, type SchemaType } from "@edtwin/web";
import { Interrupted, type SessionOptions, withClient } from "../session.ts";
import { print, printJson, table } from "../terminal.ts";

interface Options extends SessionOptions {
  readonly json?: boolean;
}

interface Settings {
  readonly url?: string;
  readonly name?: string;
  readonly events?: readonly string[];
}

const WEBHOOK = graphql(
  "fragment WebhookFields on Webhook { id name url events isEnabled disabledReason lastDeliveredAt createdAt }",
);
const DELIVERY = graphql(`fragment DeliveryFields on WebhookDelivery {
  id webhookId type status payload createdAt nextAttemptAt attempts { createdAt statusCode error milliseconds } }`);
const LIST = graphql("query { webhooks(first: 100) { nodes { ...WebhookFields } } }", [WEBHOOK]);
const CREATE = graphql(
  "mutation ($input: WebhookInput!) { createWebhook(input: $input) { secret webhook { ...WebhookFields } } }",
  [WEBHOOK],
);
const UPDATE = graphql(
  "mutation ($id: ID!, $input: WebhookChangeInput!) { updateWebhook(id: $id, input: $input) { ...WebhookFields } }",
  [WEBHOOK],
);
const DELETE = graphql("mutation ($id: ID!) { deleteWebhook(id: $id) }");
const ROTATE = graphql(
  `mutation ($id: ID!, $overlap: Float) {
  rotateWebhookSecret(id: $id, overlapHours: $overlap) { secret webhook { ...WebhookFields } } }`,
  [WEBHOOK],
);
const TEST = graphql("mutation ($id: ID!) { testWebhook(id: $id) { ...DeliveryFields } }", [DELIVERY]);
const RETRY = graphql("mutation ($id: ID!) { retryWebhookDelivery(id: $id) { ...DeliveryFields } }", [DELIVERY]);
const ONE_DELIVERY = graphql("query ($id: ID!) { webhookDelivery(id: $id) { ...DeliveryFields } }", [DELIVERY]);
const DELIVERIES = graphql(
  `query ($limit: Int, $filter: WebhookDeliveryFilter) {
  webhookDeliveries(first: $limit, filter: $filter) { nodes { ...DeliveryFields } } }`,
  [DELIVERY],
);

type Webhook = ResultOf<typeof WEBHOOK>;
type Delivery = ResultOf<typeof DELIVERY>;
type WithSecret = ResultOf<typeof CREATE>["createWebhook"];
type ShownWebhook = Omit<Webhook, "events"> & { readonly events: string[] };

/** On AWS an attempt may wait a minute to begin. */
const PATIENCE_SECONDS = 100;

/** The API writes `feed.silent` as FEED_SILENT. */
const toEnum = (event: string) => event.replace(".", "_").toUpperCase() as SchemaType<"WebhookEventType">;
const readable = (webhook: Webhook): ShownWebhook => ({
  ...webhook,
  events: webhook.events.map((event) => event.replace("_", ".").toLowerCase()),
});

function webhookTable(webhooks: readonly ShownWebhook[]): string {
  return table(
    ["Id", "Name", "URL", "Events", "Last delivered", "State"],
    webhooks.map(({ id, name, url, events, lastDeliveredAt, disabledReason }) => [
      id,
      name,
      url,
      events.join(",") || "all",
      lastDeliveredAt ?? "never",
      disabledReason === null ? "Enabled" : `Disabled. ${disabledReason}`,
    ]),
  );
}

function lastAnswer({ attempts }: Delivery): string {
  const { statusCode, error } = attempts.at(-1) ?? {};
  return [statusCode && `Status ${statusCode}.`, error].filter(Boolean).join(" ");
}

function printSecret({ webhook, secret }: WithSecret, json?: boolean): void {
  if (json) printJson({ ...readable(webhook), secret });
  else print(`Webhook: ${webhook.id}\nSecret:  ${secret}`, "The secret is shown only this once.");
}

/** Waits for the attempt that has just been asked for, and fails unless it succeeds. */
async function reportAttempt(client: Client, queued: Delivery, json?: boolean): Promise<void> {
  let delivery = queued;
  const isOver = (): boolean =>
    delivery.status !== "PENDING" || (delivery.attempts.length > queued.attempts.length && lastAnswer(delivery) !== "");
  for (const deadline = Date.now() + 1000 * PATIENCE_SECONDS; !isOver() && Date.now() < deadline; await sleep(250)) {
    const answer = await request(client, ONE_DELIVERY, { id: queued.id });
    if (!answer.webhookDelivery) throw new InputError("The webhook has been deleted.");
    delivery = answer.webhookDelivery;
  }
  const isDelivered = delivery.status === "DELIVERED";
  if (json) printJson(delivery);
  else if (isDelivered) print(`Delivered. ${lastAnswer(delivery)}`);
  if (!isOver()) throw new Interrupted('It is still waiting to be sent. See "edtwin webhook deliveries".', 1);
  if (!isDelivered) throw new Interrupted(`Not delivered. ${lastAnswer(delivery)}`, 1);
}

export function createWebhook(url: string, { name, events, ...options }: Options & Settings): Promise<void> {
  return withClient(options, async (client) => {
    const answer = await request(client, CREATE, { input: { url, name, events: events?.map(toEnum) } });
    printSecret(answer.createWebhook, options.json);
  });
}

export function listWebhooks(options: Options): Promise<void> {
  return withClient(options, async (client) => {
    const answer = await request(client, LIST, {});
    const webhooks = answer.webhooks.nodes.map(readable);
    if (options.json) printJson(webhooks);
    else
      print(webhooks.length > 0 ? webhookTable(webhooks) : 'There are none. Add one with "edtwin webhook create URL".');
  });
}

export function updateWebhook(
  id: string,
  { url, name, events, enable, disable, ...options }: Options & Settings & { enable?: true; disable?: true },
): Promise<void> {
  return withClient(options, async (client) => {
    const answer = await request(client, UPDATE, {
      id,
      input: { url, name, events: events?.map(toEnum), isEnabled: disable ? false : enable },
    });
    const webhook = readable(answer.updateWebhook);
    if (options.json) printJson(webhook);
    else print(webhookTable([webhook]));
  });
}

export function deleteWebhook(id: string, options: Options): Promise<void> {
  return withClient(options, async (client) => {
    await request(client, DELETE, { id });
    if (options.json) printJson({ id });
    else print("The webhook and its deliveries are deleted.");
  });
}

export function rotateSecret(id: string, { overlap, ...options }: Options & { overlap?: number }): Promise<void> {
  return withClient(options, async (client) => {
    const answer = await request(client, ROTATE, { id, overlap });
    printSecret(answer.rotateWebhookSecret, options.json);
  });
}

export function testWebhook(id: string, options: Options): Promise<void> {
  return withClient(options, async (client) => {
    const answer = await request(client, TEST, { id });
    await reportAttempt(client, answer.testWebhook, options.json);
  });
}

export function retryDelivery(id: string, options: Options): Promise<void> {
  return withClient(options, async (client) => {
    const answer = await request(client, RETRY, { id });
    await reportAttempt(client, answer.retryWebhookDelivery, options.json);
  });
}

export function listDeliveries(
  webhookId: string | undefined,
  { status, limit, ...options }: Options & { status?: string; limit: number },
): Promise<void> {
  return withClient(options, async (client) => {
    const answer = await request(client, DELIVERIES, {
      limit,
      filter: { webhookId, status: status?.toUpperCase() as Delivery["status"] },
    });
    const deliveries = answer.webhookDeliveries.nodes;
    const rows = deliveries.map((delivery) => {
      const { id, createdAt, type, attempts } = delivery;
      return [id, createdAt, type, delivery.status.toLowerCase(), String(attempts.length), lastAnswer(delivery)];
    });
    if (options.json) printJson(deliveries);
    else if (rows.length === 0) print("There are none.");
    else print(table(["Id", "Queued", "Event", "Status", ">Attempts", "Last answer"], rows));
  });
}

/** Like the commands that make keys, it goes straight to the database. Without networks it only shows them. */
export async function webhookNetworks(
  networks: readonly string[],
  { hospital, none, json }: { hospital?: string; none?: boolean; json?: boolean },
): Promise<void> {
  if (none && networks.length > 0) throw new InputError("Give either networks or --none.");
  const { allowNetworks, ensureLocalHospital, findHospital, locationFromEnvironment, openStore } = await import(
    "@edtwin/api"
  );
  const { store, close } = await openStore(locationFromEnvironment());
  try {
    const id = hospital ?? (await ensureLocalHospital(store));
    const found = await (none || networks.length > 0
      ? allowNetworks(store, id, networks, null)
      : findHospital(store, id));
    if (!found) throw new InputError(`There is no hospital with the id "${id}".`);
    if (json) printJson({ hospitalId: id, networks: found.webhookNetworks });
    else
      print(
        `The webhooks and the single sign-on of ${found.name} may reach ${["public addresses", ...found.webhookNetworks].join(", ")}.`,
      );
  } finally {
    await close();
  }
}
