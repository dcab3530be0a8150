/** What only the owner of the AWS account may do. A deployment invokes it to migrate. */
import { LIMITS } from "../cloud/limits.ts";
import { setting } from "../cloud/settings.ts";
import { connect, migrate } from "../database/migrate.ts";
import { createOperatorKey } from "../store/keys.ts";
import { Store } from "../store/store.ts";

/** A new RDS Proxy has its name minutes before it reaches the database. The last three minutes are for the migrations. */
const WAIT_SECONDS = LIMITS.seconds.admin - 180;

export async function handler({ action, revokeOthers }: { action?: string; revokeOthers?: boolean }): Promise<object> {
  const url = setting("DATABASE_URL");
  if (action === "migrate") {
    await (await connect(url, WAIT_SECONDS)).end();
    await migrate(url);
    return { migrated: true };
  }
  if (action !== "operatorKey") throw new Error('The "action" must be "migrate" or "operatorKey".');
  const store = new Store(url);
  return { apiKey: await createOperatorKey(store, revokeOthers === true).finally(() => store.close()) };
}
