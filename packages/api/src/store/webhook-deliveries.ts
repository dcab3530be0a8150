import type { DeliveryStatus, WebhookAttempt, WebhookDelivery } from "../generated/prisma/client.ts";
import { isId, type PageRequest, pageQuery, type Store, type Tenant } from "./store.ts";

export type { DeliveryStatus, WebhookAttempt };
export type Delivery = WebhookDelivery & { readonly attempts: WebhookAttempt[] };

export interface WebhookRef {
  readonly hospitalId: string;
  readonly webhookId: string;
}

export interface DeliveryFilter {
  readonly webhookId?: string | null;
  readonly status?: DeliveryStatus | null;
}

const KEPT_DAYS = 30;
const WITH_ATTEMPTS = { include: { attempts: { orderBy: { id: "asc" } } } } as const;

export async function findDelivery({ db, hospitalId }: Tenant, id: string): Promise<Delivery | undefined> {
  return (
    (isId(id) && (await db.webhookDelivery.findFirst({ where: { id, hospitalId }, ...WITH_ATTEMPTS }))) || undefined
  );
}

export async function listDeliveries(
  { db, hospitalId }: Tenant,
  page: PageRequest<DeliveryFilter>,
): Promise<Delivery[]> {
  const { webhookId, status } = page.filter ?? {};
  if (webhookId && !isId(webhookId)) return [];
  const where = { hospitalId, webhookId: webhookId || undefined, status: status ?? undefined };
  return db.webhookDelivery.findMany({ ...pageQuery(page, where), ...WITH_ATTEMPTS });
}

export function createDelivery(
  { db, hospitalId }: Tenant,
  delivery: Pick<Delivery, "webhookId" | "type" | "payload">,
): Promise<Delivery> {
  return db.webhookDelivery.create({ data: { ...delivery, hospitalId }, ...WITH_ATTEMPTS });
}

/** The oldest that is still to be sent, of one type or due by some time. */
export function firstPending(
  { db, hospitalId }: Tenant,
  webhookId: string,
  { type, dueBy }: { readonly type?: string; readonly dueBy?: Date },
): Promise<Delivery | null> {
  const where = { hospitalId, webhookId, type, nextAttemptAt: { not: null, lte: dueBy } };
  return db.webhookDelivery.findFirst({ where, orderBy: { id: "asc" }, ...WITH_ATTEMPTS });
}

export function updateDelivery(
  { db, hospitalId }: Tenant,
  id: string,
  data: Partial<Pick<Delivery, "status" | "tries" | "nextAttemptAt">>,
): Promise<Delivery> {
  return db.webhookDelivery.update({ where: { id, hospitalId }, data, ...WITH_ATTEMPTS });
}

export async function createAttempt({ db, hospitalId }: Tenant, deliveryId: string): Promise<string> {
  return (await db.webhookAttempt.create({ data: { hospitalId, deliveryId } })).id;
}

/** False if the attempt has an outcome already. */
export async function endAttempt(
  { db, hospitalId }: Tenant,
  id: string,
  data: Partial<Pick<WebhookAttempt, "statusCode" | "error" | "milliseconds">>,
): Promise<boolean> {
  const where = { id, hospitalId, statusCode: null, error: null };
  return (await db.webhookAttempt.updateMany({ where, data })).count > 0;
}

/** The webhooks, of every hospital, that are free and have a delivery due. The list alternates between hospitals, for fairness. */
export function dueWebhooks({ system }: Store, now: Date, limit: number): Promise<WebhookRef[]> {
  return system.$queryRaw<WebhookRef[]>`
    select w."hospitalId"::text, w.id::text as "webhookId"
    from "Webhook" w join "WebhookDelivery" d on d."webhookId" = w.id
    where d."nextAttemptAt" <= ${now} and (w."busyUntil" is null or w."busyUntil" <= ${now})
    group by w.id
    order by row_number() over (partition by w."hospitalId" order by min(d."nextAttemptAt")), min(d."nextAttemptAt")
    limit ${limit}`;
}

export async function deleteOldDeliveries({ system }: Store, now: Date): Promise<void> {
  const createdAt = { lt: new Date(now.getTime() - KEPT_DAYS * 86_400_000) };
  await system.webhookDelivery.deleteMany({ where: { createdAt, nextAttemptAt: null } });
}
