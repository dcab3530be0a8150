import {
  addWebhook,
  allowNetworks,
  changeWebhook,
  removeWebhook,
  retryDelivery,
  rotateWebhookSecret,
  testWebhook,
  USUAL_OVERLAP_HOURS,
} from "../services/webhooks.ts";
import {
  type Delivery,
  type DeliveryFilter,
  findDelivery,
  listDeliveries,
  type WebhookAttempt,
} from "../store/webhook-deliveries.ts";
import { EVENT_TYPES, type EventType } from "../store/webhook-events.ts";
import { findWebhook, listWebhooks, type Webhook, type WebhookWithSecret } from "../store/webhooks.ts";
import { HospitalType } from "./account.ts";
import { builder, enumOf } from "./builder.ts";
import { addPageQuery } from "./pages.ts";

/** A URL may hold a token, so even reading takes an admin. */
const ADMIN = { access: "ADMIN" } as const;

const eventValues: Record<string, { value: EventType; description: string }> = Object.fromEntries(
  Object.entries(EVENT_TYPES).map(([type, meaning]) => [
    type.replace(".", "_").toUpperCase(),
    { value: type as EventType, description: `${meaning} It is sent as \`${type}\`.` },
  ]),
);
const EventTypeEnum = builder.enumType("WebhookEventType", { values: eventValues });
const Status = enumOf(
  "WebhookDeliveryStatus",
  ["PENDING", "DELIVERED", "FAILED"],
  "A delivery is PENDING until it has succeeded or no attempt is left.",
);

const WebhookType = builder.objectRef<Webhook>("Webhook").implement({
  description: "A URL that is sent the hospital's events, signed to the Standard Webhooks specification.",
  fields: (t) => ({
    id: t.exposeID("id"),
    name: t.exposeString("name"),
    url: t.exposeString("url"),
    events: t.field({
      type: [EventTypeEnum],
      description: "An empty list means all, including those that later versions add.",
      resolve: ({ events }) => events as EventType[],
    }),
    isEnabled: t.boolean({ resolve: ({ disabledReason }) => disabledReason === null }),
    disabledReason: t.exposeString("disabledReason", { nullable: true }),
    lastDeliveredAt: t.expose("lastDeliveredAt", { type: "DateTime", nullable: true }),
    createdAt: t.expose("createdAt", { type: "DateTime" }),
  }),
});

const WithSecret = builder.objectRef<WebhookWithSecret>("WebhookWithSecret").implement({
  fields: (t) => ({
    webhook: t.field({ type: WebhookType, resolve: (webhook) => webhook }),
    secret: t.exposeString("secret", { description: "Verifies its requests. Shown only this once." }),
  }),
});

const AttemptType = builder.objectRef<WebhookAttempt>("WebhookAttempt").implement({
  description: "It has neither a status code nor an error while it is under way, or if its server died.",
  fields: (t) => ({
    createdAt: t.expose("createdAt", { type: "DateTime" }),
    statusCode: t.exposeInt("statusCode", { nullable: true }),
    error: t.exposeString("error", { nullable: true }),
    milliseconds: t.exposeInt("milliseconds", { nullable: true }),
  }),
});

const DeliveryType = builder.objectRef<Delivery>("WebhookDelivery").implement({
  description: "One event on its way to one webhook. It is kept for 30 days.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "The header `webhook-id` is this after `msg_`." }),
    webhookId: t.exposeID("webhookId"),
    type: t.exposeString("type", { description: "Such as `run.finished`." }),
    payload: t.exposeString("payload", { description: "The request's body, exactly as it is signed." }),
    status: t.expose("status", { type: Status }),
    nextAttemptAt: t.expose("nextAttemptAt", { type: "DateTime", nullable: true }),
    attempts: t.expose("attempts", { type: [AttemptType], description: "The oldest first." }),
    createdAt: t.expose("createdAt", { type: "DateTime" }),
  }),
});

const WebhookInput = builder.inputType("WebhookInput", {
  fields: (t) => ({
    url: t.string({ required: true }),
    name: t.string({ description: "The default is the URL's host." }),
    events: t.field({ type: [EventTypeEnum], description: "The default is all." }),
  }),
});

const WebhookChangeInput = builder.inputType("WebhookChangeInput", {
  description: "What is left out stays as it is.",
  fields: (t) => ({
    url: t.string(),
    name: t.string(),
    events: t.field({ type: [EventTypeEnum], description: "An empty list means all." }),
    isEnabled: t.boolean({ description: "Disabling a webhook fails its pending deliveries." }),
  }),
});

builder.objectField(HospitalType, "webhookNetworks", (t) =>
  t.exposeStringList("webhookNetworks", { description: "The private networks that its webhooks may reach." }),
);

addPageQuery(WebhookType, {
  field: "webhooks",
  description: "The hospital's webhooks",
  ...ADMIN,
  list: ({ scope }, page) => scope.ask(listWebhooks, page),
});
addPageQuery<Delivery, DeliveryFilter>(DeliveryType, {
  field: "webhookDeliveries",
  description: "The deliveries of the last 30 days",
  ...ADMIN,
  filter: (t) => ({ webhookId: t.id(), status: t.field({ type: Status }) }),
  list: ({ scope }, page) => scope.ask(listDeliveries, page),
});

builder.queryFields((t) => ({
  webhook: t.field({
    type: WebhookType,
    nullable: true,
    description: "Null if this hospital has no webhook with the id.",
    extensions: ADMIN,
    args: { id: t.arg.id({ required: true }) },
    resolve: (_, { id }, { scope }) => scope.ask(findWebhook, id),
  }),
  webhookDelivery: t.field({
    type: DeliveryType,
    nullable: true,
    description: "Null if this hospital has no delivery with the id.",
    extensions: ADMIN,
    args: { id: t.arg.id({ required: true }) },
    resolve: (_, { id }, { scope }) => scope.ask(findDelivery, id),
  }),
}));

builder.mutationFields((t) => ({
  createWebhook: t.field({
    type: WithSecret,
    extensions: ADMIN,
    args: { input: t.arg({ type: WebhookInput, required: true }) },
    resolve: (_, { input }, { scope }) => addWebhook(scope, input),
  }),
  updateWebhook: t.field({
    type: WebhookType,
    extensions: ADMIN,
    args: { id: t.arg.id({ required: true }), input: t.arg({ type: WebhookChangeInput, required: true }) },
    resolve: (_, { id, input }, { scope }) => changeWebhook(scope, id, input),
  }),
  deleteWebhook: t.id({
    description: "Deletes it with its deliveries, and returns its id.",
    extensions: ADMIN,
    args: { id: t.arg.id({ required: true }) },
    resolve: (_, { id }, { scope }) => removeWebhook(scope, id),
  }),
  rotateWebhookSecret: t.field({
    type: WithSecret,
    description: "Makes a new secret. For `overlapHours`, requests carry a signature by the old one too.",
    extensions: ADMIN,
    args: { id: t.arg.id({ required: true }), overlapHours: t.arg.float({ defaultValue: USUAL_OVERLAP_HOURS }) },
    resolve: (_, { id, overlapHours }, { scope }) => rotateWebhookSecret(scope, id, overlapHours),
  }),
  testWebhook: t.field({
    type: DeliveryType,
    description: "Queues the event `webhook.test`, which gets one attempt.",
    extensions: ADMIN,
    args: { id: t.arg.id({ required: true }) },
    resolve: (_, { id }, { scope }) => testWebhook(scope, id),
  }),
  retryWebhookDelivery: t.field({
    type: DeliveryType,
    description: "Sends a delivery again with the same id, and starts its retries afresh.",
    extensions: ADMIN,
    args: { id: t.arg.id({ required: true }) },
    resolve: (_, { id }, { scope }) => retryDelivery(scope, id),
  }),
  setWebhookNetworks: t.field({
    type: HospitalType,
    description:
      "Replaces the private networks that a hospital's webhooks and its identity provider may lie in, such as 10.20.0.0/16.",
    extensions: { access: "OPERATOR" },
    args: { hospitalId: t.arg.id({ required: true }), networks: t.arg.stringList({ required: true }) },
    resolve: (_, { hospitalId, networks }, { backend, caller }) =>
      allowNetworks(backend.store, hospitalId, networks, caller.keyId),
  }),
}));
