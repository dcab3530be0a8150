import { once } from "node:events";
import {
  createLog,
  type ExecutorName,
  executorNamed,
  hasHospitals,
  locationFromEnvironment,
  type Server,
  startServer,
} from "@edtwin/api";
import { Client, graphql, request } from "@edtwin/web";
import { renderReport } from "../render-report.ts";
import { catchInterrupt } from "../session.ts";
import { print, say } from "../terminal.ts";

export interface ServeOptions {
  readonly port: number;
  readonly host?: string;
  readonly workers?: number;
  readonly executor?: ExecutorName;
  readonly allowOrigin?: string[];
  readonly publicUrl?: string[];
}

const HOLDINGS = graphql(`query { datasets(first: 1) { nodes { id } }
  departments(first: 1) { nodes { id isSynthetic } } }`);
const CREATE = graphql("mutation ($input: DepartmentInput!) { createSyntheticDepartment(input: $input) { id } }");
const CALIBRATE = graphql(
  "mutation ($id: ID!, $budget: Int) { calibrateDepartment(id: $id, input: { budget: $budget }) { id } }",
);

/** An empty hospital gets the example, on this machine's clock. A start that was cut short is carried on. */
async function startExample(client: Client): Promise<void> {
  const { EXAMPLE_BUDGET, EXAMPLE_DEPARTMENT } = await import("../example/department.ts");
  const { datasets, departments } = await request(client, HOLDINGS, {});
  const [earlier] = departments.nodes;
  if (datasets.nodes.length > 0 || (earlier && !earlier.isSynthetic)) return;
  const input = { ...EXAMPLE_DEPARTMENT, timezone: Intl.DateTimeFormat().resolvedOptions().timeZone };
  const { id } = earlier ?? (await request(client, CREATE, { input })).createSyntheticDepartment;
  await request(client, CALIBRATE, { id, budget: EXAMPLE_BUDGET });
}

/** Prints a link that signs in to the hospital that the other commands use. */
async function welcome(server: Server): Promise<void> {
  const key = await server.localKey();
  await startExample(new Client(server.url, key)).catch((error) => say(`The example was not set up: ${error.message}`));
  print(`Open ${new URL("/app/", server.url)}#key=${key}`, "The link holds an admin key, which ends with this server.");
}

export async function serve({ allowOrigin, publicUrl, ...options }: ServeOptions): Promise<void> {
  const interrupt = catchInterrupt();
  const location = locationFromEnvironment();
  const server = await startServer({
    ...location,
    ...options,
    isShared: true,
    allowedOrigins: allowOrigin,
    publicUrl: publicUrl?.at(-1),
    log: createLog("info"),
    renderReport,
    executor: await executorNamed(options.executor),
  });
  say(`GraphQL at ${server.url}`);
  // A server for others never prints a key, since its output is a log.
  const isLoopback = ["127.0.0.1", "localhost", "::1", undefined].includes(options.host);
  if (isLoopback && !location.databaseUrl && !publicUrl && !(await hasHospitals(server.store))) await welcome(server);
  else say(`Dashboard at ${new URL("/app/", server.url)}. Sign in with a key from "edtwin hospital create NAME".`);
  if (!interrupt.signal.aborted) await once(interrupt.signal, "abort");
  await server.close();
}
