import cors from "cors";
import express, { type ErrorRequestHandler, type Express, type RequestHandler } from "express";
import { ERROR_CODES, Refusal } from "../errors.ts";
import type { Log } from "../log.ts";
import { packagePath } from "../package-root.ts";
import { publicError } from "../services/public-error.ts";
import type { Backend } from "../services/scope.ts";
import { fhirRoutes, isFhirRequest, sendFhirError } from "./fhir.ts";
import { fileRoutes, type RenderReport } from "./files.ts";
import { type Authenticate, accountOf, contextOf, gate } from "./gate.ts";
import { graphqlRoutes, MAX_BODY_BYTES } from "./graphql.ts";
import { hl7Routes } from "./hl7.ts";
import { Metrics, type ProcessFacts } from "./metrics.ts";
import { signOnRoutes } from "./sign-on.ts";

export interface AppOptions {
  /** The web pages, as origins, whose scripts may call the API. The server's own always may. */
  readonly allowedOrigins?: readonly string[];
  /** The origin that clients use, if a proxy stands between. */
  readonly publicUrl?: string;
  readonly renderReport?: RenderReport;
  /** False where a response is sent only once it is complete. */
  readonly canStream?: boolean;
  /** Where the signed URLs of uploads and downloads lead, if not to this server. */
  readonly fileOrigin?: string;
  /** For the metrics of a long-running server. */
  readonly processFacts?: ProcessFacts;
}

const headersFor = ({ fileOrigin = "" }: AppOptions): Record<string, string> => ({
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "content-security-policy": `default-src 'self' data:; connect-src 'self' ${fileOrigin}; script-src 'self'; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'`,
});

/** The route's pattern and not the URL, and never a header or a body: those may hold keys or patient data. */
function logRequests(log: Log, metrics: Metrics, headers: Record<string, string>): RequestHandler {
  return (request, response, next) => {
    const started = performance.now();
    const isGraphql = request.path.startsWith("/graphql");
    response.once("close", () => {
      const caller = contextOf(response)?.caller;
      const route = isGraphql ? "/graphql" : request.route?.path;
      const milliseconds = Math.round(performance.now() - started);
      metrics.countRequest(request.method, route?.toString(), response.statusCode, milliseconds / 1000);
      const who = caller && { account: accountOf(caller), keyId: caller.keyId };
      log.info({ method: request.method, route, status: response.statusCode, milliseconds, ...who }, "request");
    });
    response.set(headers);
    next();
  };
}

/** Express's own messages quote the body, so they are replaced. */
function asRefusal(error: { type?: string; status?: number }): unknown {
  if (error.type === "entity.too.large") {
    return new Refusal(
      "LIMIT_EXCEEDED",
      `A GraphQL request may have ${MAX_BODY_BYTES} bytes. Send files to an upload URL.`,
    );
  }
  return error.status && error.status < 500
    ? new Refusal("BAD_REQUEST", "The request's path or its JSON is not well formed.")
    : error;
}

export async function createApp(
  backend: Backend,
  authenticate: Authenticate,
  log: Log,
  options: AppOptions = {},
): Promise<Express> {
  const report: ErrorRequestHandler = (error, request, response, _next) => {
    if (response.destroyed) return;
    const shown = publicError(asRefusal(error), log);
    if (response.headersSent) response.destroy();
    else if (isFhirRequest(request)) sendFhirError(response.status(ERROR_CODES[shown.extensions.code][0]), shown);
    else response.status(ERROR_CODES[shown.extensions.code][0]).json({ errors: [shown] });
  };
  const metrics = new Metrics(options.processFacts);
  return express()
    .disable("x-powered-by")
    .disable("etag")
    .use(
      logRequests(log, metrics, headersFor(options)),
      cors({ origin: [...(options.allowedOrigins ?? [])], exposedHeaders: ["retry-after"], maxAge: 600 }),
    )
    .get("/healthz", (_, response) => void response.json({ ok: true }))
    .get("/readyz", async (_, response) => {
      const ok = await backend.store.isReady();
      response.status(ok ? 200 : 503).json({ ok });
    })
    .get(["/", "/graphql"], (request, response, next) =>
      request.get("accept")?.includes("text/html")
        ? response.redirect(request.path === "/" ? "/app/" : "/graphiql/")
        : next(),
    )
    .use("/app", express.static(packagePath("dist", "app"), { cacheControl: false }))
    .use("/graphiql", express.static(packagePath("dist", "graphiql"), { cacheControl: false }))
    .use(signOnRoutes(backend, options.publicUrl))
    .use(gate(backend, authenticate, options.publicUrl))
    .use("/graphql", await graphqlRoutes(log, options.canStream ?? true))
    .use(fhirRoutes(), hl7Routes(), metrics.routes())
    .use(fileRoutes(options.renderReport))
    .use(() => {
      throw new Refusal("NOT_FOUND", "There is no such route. The API is at /graphql.");
    })
    .use(report);
}
