/** What only the owner of the AWS account may do. A deployment invokes it to migrate. */
import { importHospital } from "../backup/import-hospital.ts";
import { Bucket, KEYS } from "../cloud/bucket.ts";
import { LIMITS } from "../cloud/limits.ts";
import { withScratchFile } from "../cloud/scratch-files.ts";
import { setting } from "../cloud/settings.ts";
import { connect, migrate } from "../database/migrate.ts";
import { createOperatorKey } from "../store/keys.ts";
import { Store } from "../store/store.ts";

/** A new RDS Proxy has its name minutes before it reaches the database. The last three minutes are for the migrations. */
const WAIT_SECONDS = LIMITS.seconds.admin - 180;

interface Event {
  readonly action?: string;
  readonly revokeOthers?: boolean;
  /** A hospital's export under imports/ in the bucket, and what to call that hospital. */
  readonly file?: string;
  readonly name?: string;
}

/** The export is deleted once it has been imported. */
function importFromBucket(url: string, { file = "export.zip", name }: Event): Promise<object> {
  const [bucket, key] = [new Bucket(), KEYS.hospitalExport(file)];
  return withScratchFile(async (path) => {
    if (!(await bucket.getToFile(key, path, () => {}))) throw new Error(`The bucket has no ${key}.`);
    const hospital = await importHospital(url, path, name).catch((error: Error) => {
      throw new Error(error.message.replaceAll(path, key));
    });
    // The key is shown only now, so a failure must not lose it. The bucket's own expiry then deletes the file.
    await bucket.delete(key).catch(() => {});
    return hospital;
  });
}

export async function handler(event: Event): Promise<object> {
  const { action, revokeOthers } = event;
  const url = setting("DATABASE_URL");
  if (action === "migrate") {
    await (await connect(url, WAIT_SECONDS)).end();
    await migrate(url);
    return { migrated: true };
  }
  if (action === "importHospital") return importFromBucket(url, event);
  if (action !== "operatorKey") throw new Error('The "action" must be "migrate", "operatorKey" or "importHospital".');
  const store = new Store(url);
  return { apiKey: await createOperatorKey(store, revokeOthers === true).finally(() => store.close()) };
}
