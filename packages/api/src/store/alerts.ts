import type { Alert as AlertRow } from "../generated/prisma/client.ts";
import { type Department, findDepartment, lockDepartment } from "./departments.ts";
import { isId, type PageRequest, pageQuery, type Tenant } from "./store.ts";
import { queueEvent } from "./webhook-events.ts";

export const ALERT_KINDS = ["silentFeed", "forecastLevel", "drift"] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

export interface Alert extends AlertRow {
  readonly kind: AlertKind;
}

/** Something that is amiss. Its message holds no patient data. */
export interface AlertCondition extends Pick<Alert, "kind" | "message" | "since"> {
  /** Tells apart the conditions of one kind, such as the quantities that may pass a level. */
  readonly subject?: string;
}

const RAISED = { silentFeed: "feed.silent", forecastLevel: "forecast.level_passed", drift: "drift.detected" } as const;

/** Tells the webhooks that an alert has been raised, or that it has ended. */
function announce(tenant: Tenant, department: Department, alert: Alert): Promise<void> {
  const { id: alertId, kind, subject, message, since, departmentId, resolvedAt } = alert;
  return queueEvent(tenant, {
    type: resolvedAt ? "alert.ended" : RAISED[kind],
    data: {
      alertId,
      kind,
      subject: subject || null,
      message,
      since,
      departmentId,
      departmentName: department.name,
      isSynthetic: department.isSynthetic,
    },
  });
}

/** If the department has this alert open already, only the message is renewed. Undefined if it has been deleted. */
export async function raiseAlert(
  tenant: Tenant,
  departmentId: string,
  { kind, subject = "", message, since }: AlertCondition,
  now: Date,
): Promise<Alert | undefined> {
  const { db, hospitalId } = tenant;
  const department = await lockDepartment(tenant, departmentId);
  if (!department) return undefined;
  const identity = { hospitalId, departmentId, kind, subject };
  const [open] = await db.alert.updateManyAndReturn({ where: { ...identity, resolvedAt: null }, data: { message } });
  if (open) return open as Alert;
  const raised = (await db.alert.create({ data: { ...identity, message, since, createdAt: now } })) as Alert;
  await announce(tenant, department, raised);
  return raised;
}

/** Resolves the open alerts of a kind, but for those about the subjects in `except`. */
export async function resolveAlerts(
  tenant: Tenant,
  departmentId: string,
  kind: AlertKind,
  now: Date,
  except: readonly string[] = [],
): Promise<void> {
  const { db, hospitalId } = tenant;
  const resolved = await db.alert.updateManyAndReturn({
    where: { hospitalId, departmentId, kind, resolvedAt: null, subject: { notIn: [...except] } },
    data: { resolvedAt: now },
  });
  const department = resolved.length > 0 && (await findDepartment(tenant, departmentId));
  if (department) for (const alert of resolved) await announce(tenant, department, alert as Alert);
}

/** Makes these the department's open alerts of their kind: it raises them, and resolves the others. */
export async function setAlerts(
  tenant: Tenant,
  departmentId: string,
  kind: AlertKind,
  conditions: readonly Omit<AlertCondition, "kind">[],
  now: Date,
): Promise<void> {
  for (const condition of conditions) await raiseAlert(tenant, departmentId, { ...condition, kind }, now);
  await resolveAlerts(
    tenant,
    departmentId,
    kind,
    now,
    conditions.map(({ subject = "" }) => subject),
  );
}

/** Those whose condition held at a moment, the oldest first. */
export async function alertsAt({ db, hospitalId }: Tenant, departmentId: string, at: Date): Promise<Alert[]> {
  const where = {
    hospitalId,
    departmentId,
    since: { lte: at },
    OR: [{ resolvedAt: null }, { resolvedAt: { gt: at } }],
  };
  return (await db.alert.findMany({ where, orderBy: { id: "asc" } })) as Alert[];
}

export interface AlertFilter {
  readonly departmentId?: string | null;
  readonly kind?: AlertKind | null;
  readonly isOpen?: boolean | null;
}

export async function listAlerts({ db, hospitalId }: Tenant, page: PageRequest<AlertFilter>): Promise<Alert[]> {
  const { departmentId, kind, isOpen } = page.filter ?? {};
  if (departmentId && !isId(departmentId)) return [];
  const resolvedAt = typeof isOpen === "boolean" ? (isOpen ? null : { not: null }) : undefined;
  const where = { hospitalId, departmentId: departmentId || undefined, kind: kind ?? undefined, resolvedAt };
  return (await db.alert.findMany(pageQuery(page, where))) as Alert[];
}
