/** The sessions of people who have signed on. `callerOf` finds one by its secret, as it does a key. */
import { sha256 } from "../hash.ts";
import type { Person } from "./audit.ts";
import { newSecret, type Role } from "./keys.ts";
import type { Tenant } from "./store.ts";

/** A request needs both. Scripts cannot read the cookie, and a browser never sends the token on its own. */
export interface SessionSecrets {
  readonly cookie: string;
  readonly token: string;
}

/** The space keeps it from serving as an API key. */
export function sessionSecret({ cookie, token }: SessionSecrets): string {
  return `${cookie} ${token}`;
}

/** Deletes those that have expired first. */
export async function createSession(
  { db, hospitalId }: Tenant,
  { subject, name }: Person,
  role: Role,
  minutes: number,
): Promise<SessionSecrets & { id: string }> {
  await db.session.deleteMany({ where: { hospitalId, expiresAt: { lt: new Date() } } });
  const secrets = { cookie: newSecret("cookie"), token: newSecret("token") };
  const expiresAt = new Date(Date.now() + minutes * 60_000);
  const hash = sha256(sessionSecret(secrets));
  const { id } = await db.session.create({
    data: { hospitalId, hash, role, personSubject: subject, personName: name, expiresAt },
  });
  return { id, ...secrets };
}

/** Returns its id, if it was there. */
export async function deleteSession({ db, hospitalId }: Tenant, secrets: SessionSecrets): Promise<string | undefined> {
  const where = { hospitalId, hash: sha256(sessionSecret(secrets)) };
  const session = await db.session.findFirst({ where });
  await db.session.deleteMany({ where });
  return session?.id;
}

/** Returns how many of them had not expired. */
export async function deleteSessions({ db, hospitalId }: Tenant): Promise<number> {
  const open = await db.session.count({ where: { hospitalId, expiresAt: { gt: new Date() } } });
  await db.session.deleteMany({ where: { hospitalId } });
  return open;
}
