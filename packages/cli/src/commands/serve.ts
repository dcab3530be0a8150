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
import { Client } from "@edtwin/web";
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

async function startExample(client: Client): Promise<void> {
  const { EXAMPLE_BUDGET, EXAMPLE_FACTS, EXAMPLE_FILE, exampleVisits } = await import("../example/department.ts");
  const uploadId = await client.upload(EXAMPLE_FILE, new Blob(exampleVisits()));
  const { importDataset } = await client.query<{ importDataset: { id: string } }>(
    "mutation ($uploadId: ID!) { importDataset(input: { uploadId: $uploadId }) { id } }",
    { uploadId },
  );
  await client.query("mutation ($input: CalibrationInput!) { startCalibration(input: $input) { id } }", {
    input: { datasetId: importDataset.id, facts: EXAMPLE_FACTS, budget: EXAMPLE_BUDGET },
  });
}

/** Prints a link that signs in to the hospital that the other commands use. If that is empty, it gets the example. */
async function welcome(server: Server): Promise<void> {
  const key = await server.localKey();
  const client = new Client(server.url, key);
  const { datasets } = await client.query<{ datasets: { nodes: unknown[] } }>(
    "{ datasets(first: 1) { nodes { id } } }",
  );
  if (datasets.nodes.length === 0) await startExample(client);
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
  if (isLoopback && !location.databaseUrl && !publicUrl && !(await hasHospitals(server.store)))
    await welcome(server).catch((error) => say(`The example was not set up: ${error.message}`));
  else say(`Dashboard at ${new URL("/app/", server.url)}. Sign in with a key from "edtwin hospital create NAME".`);
  if (!interrupt.signal.aborted) await once(interrupt.signal, "abort");
  await server.close();
}
