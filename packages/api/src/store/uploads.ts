import type { Upload } from "../generated/prisma/client.ts";
import { UPLOAD_MILLISECONDS } from "../uploads.ts";
import { isId, type Tenant } from "./store.ts";

export type { Upload };

export function addUpload({ db, hospitalId }: Tenant, fileName: string, departmentId?: string | null): Promise<Upload> {
  return db.upload.create({ data: { hospitalId, fileName, departmentId } });
}

export async function findUploadRow({ db, hospitalId }: Tenant, id: string): Promise<Upload | undefined> {
  return (isId(id) && (await db.upload.findFirst({ where: { id, hospitalId } }))) || undefined;
}

export async function removeUpload({ db, hospitalId }: Tenant, id: string): Promise<void> {
  await db.upload.deleteMany({ where: { id, hospitalId } });
}

/** Drops those that have expired first. */
export async function countFreshUploads({ db, hospitalId }: Tenant): Promise<number> {
  await db.upload.deleteMany({ where: { hospitalId, createdAt: { lt: new Date(Date.now() - UPLOAD_MILLISECONDS) } } });
  return db.upload.count({ where: { hospitalId } });
}
