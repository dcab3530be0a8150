import { afterAll, afterEach, vi } from "vitest";
import { clientOf } from "../client.ts";
import { freshDatabase, scratchFolder, sql } from "../fixtures.ts";
import { startTestServer } from "../test-server.ts";
import { startLocalCloud } from "./local-cloud.ts";

/** As on RDS, the tables' owner is no superuser. */
async function ownedDatabase() {
  const url = new URL(await freshDatabase());
  const owner = `owner_${url.pathname.slice(1)}`;
  // A migration makes the hospitals' role, which all databases share.
  await (await startTestServer()).close();
  await sql(
    url.href,
    `create role ${owner} login createrole password 'secret'; alter database ${url.pathname.slice(1)} owner to ${owner};
    grant edtwin_hospital to ${owner} with admin option`,
  );
  return Object.assign(url, { username: owner, password: "secret" }).href;
}

/** A local cloud for the tests of one file. What a test puts into `meddling` or the environment is undone after it. */
export async function useTestCloud() {
  const [databaseUrl, meddling] = [await ownedDatabase(), {}];
  const cloud = await startLocalCloud({
    home: scratchFolder(),
    databaseUrl,
    leaseSeconds: 1.5,
    visibilitySeconds: 2,
    meddling,
  });
  const reset = () => {
    for (const name of Object.keys(meddling)) delete meddling[name];
    for (const [name, value] of Object.entries(cloud.serverEnvironment)) vi.stubEnv(name, value);
  };
  reset();
  afterEach(reset);
  afterAll(async () => {
    await cloud.close();
    vi.unstubAllEnvs();
  });
  const cloudHospital = async () => {
    const { apiKey } = await clientOf(cloud, cloud.operatorKey).query(
      'mutation { createHospital(name: "Test") { apiKey } }',
    );
    return clientOf(cloud, apiKey);
  };
  return { cloud, databaseUrl, meddling, cloudHospital };
}
