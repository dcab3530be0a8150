import type { APIGatewayProxyEventV2 } from "aws-lambda";
import serverless from "serverless-http";
import { createApp } from "../http/app.ts";
import type { RenderReport } from "../http/files.ts";
import { createLog } from "../log.ts";
import { callerOf } from "../store/keys.ts";
import { cloudBackend } from "./backend.ts";
import { withDatabase } from "./database.ts";
import { type UrlResponse, withinPayload } from "./large-responses.ts";

/** The same app as `edtwin serve`, with its gate and its limits, behind a function URL. */
export async function apiHandler(
  renderReport: RenderReport,
): Promise<(event: APIGatewayProxyEventV2, context: object) => Promise<UrlResponse>> {
  const log = createLog("info");
  const backend = cloudBackend(log);
  const allowedOrigins = process.env.EDTWIN_ALLOWED_ORIGINS?.split(/[\s,]+/).filter(Boolean);
  const app = await createApp(backend, (secret) => callerOf(backend.store, secret), log, {
    allowedOrigins,
    renderReport,
    canStream: false,
    fileOrigin: new URL(await backend.uploads.urlOf("any", "")).origin,
  });
  // Lambda ends the TLS connection, and says so in X-Forwarded-Proto.
  app.set("trust proxy", true);
  const serve = serverless(app, { binary: true });
  return withDatabase(async (event: APIGatewayProxyEventV2, context) =>
    withinPayload((await serve(event, context)) as UrlResponse, event.headers["accept-encoding"]),
  );
}
