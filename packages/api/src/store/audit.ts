/** Who did what, and when. It holds ids and the names of staff, and no content, and the hospital's role can only add to it. */
import type { AuditEvent } from "../generated/prisma/client.ts";
import { type PageRequest, pageQuery, type Tenant } from "./store.ts";

export type { AuditEvent };

/** Somebody who has signed on. */
export interface Person {
  /** Their lasting id with the identity provider. */
  readonly subject: string;
  readonly name: string;
}

export async function audit(
  { db, hospitalId }: Tenant,
  keyId: string | null,
  action: string,
  subjectId: string,
  person?: Person | null,
): Promise<void> {
  await db.auditEvent.createMany({
    data: { hospitalId, keyId, action, subjectId, personSubject: person?.subject, personName: person?.name },
  });
}

export function listAuditEvents(
  { db, hospitalId }: Tenant,
  page: PageRequest<{ action?: string | null }>,
): Promise<AuditEvent[]> {
  return db.auditEvent.findMany(pageQuery(page, { hospitalId, action: page.filter?.action ?? undefined }));
}
