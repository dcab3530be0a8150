/** A hospital's identity provider, and which of its groups get which role. */
import type { SignOn as SignOnRow } from "../generated/prisma/client.ts";
import type { ROLES } from "./keys.ts";
import { asJson, isId, type Store, type Tenant } from "./store.ts";

export interface GroupRole {
  readonly group: string;
  readonly role: (typeof ROLES)[number];
}

export type SignOn = Omit<SignOnRow, "groups"> & { readonly groups: readonly GroupRole[] };
export type SignOnSettings = Omit<SignOn, "hospitalId" | "lastFailure" | "lastFailedAt" | "createdAt">;

function fromRow(row: SignOnRow): SignOn {
  return { ...row, groups: row.groups as unknown as GroupRole[] };
}

export async function findSignOn({ db, hospitalId }: Tenant): Promise<SignOn | undefined> {
  return (await db.signOn.findMany({ where: { hospitalId } })).map(fromRow)[0];
}

/** For somebody who has not signed in yet. `networks` are the private ones that the operator has allowed. */
export async function lookUpSignOn(
  { system }: Store,
  where: { name: string } | { hospitalId: string },
): Promise<{ signOn: SignOn; networks: string[] } | undefined> {
  if ("hospitalId" in where && !isId(where.hospitalId)) return undefined;
  const found = await system.signOn.findUnique({ where, include: { hospital: { select: { webhookNetworks: true } } } });
  if (!found) return undefined;
  const { hospital, ...row } = found;
  return { signOn: fromRow(row), networks: hospital.webhookNetworks };
}

export async function deleteSignOn({ db, hospitalId }: Tenant): Promise<boolean> {
  return (await db.signOn.deleteMany({ where: { hospitalId } })).count > 0;
}

/** Undefined if another hospital has the name. */
export async function replaceSignOn(tenant: Tenant, settings: SignOnSettings): Promise<SignOn | undefined> {
  await deleteSignOn(tenant);
  const data = { ...settings, groups: asJson(settings.groups), hospitalId: tenant.hospitalId };
  await tenant.db.signOn.createMany({ data, skipDuplicates: true });
  return findSignOn(tenant);
}

export async function recordFailure({ db, hospitalId }: Tenant, lastFailure: string): Promise<void> {
  await db.signOn.updateMany({ where: { hospitalId }, data: { lastFailure, lastFailedAt: new Date() } });
}
