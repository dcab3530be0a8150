/** GraphQL's two transports: Apollo for queries and mutations, and server-sent events for subscriptions. */
import { ApolloServer } from "@apollo/server";
import { unwrapResolverError } from "@apollo/server/errors";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { expressMiddleware } from "@as-integrations/express5";
import express, { type RequestHandler, Router } from "express";
import { GraphQLError, type GraphQLFormattedError, getOperationAST, subscribe, validate } from "graphql";
import { createHandler } from "graphql-sse/lib/use/express";
import { ERROR_CODES, Refusal } from "../errors.ts";
import type { Context } from "../graphql/context.ts";
import { parseWithinLimits } from "../graphql/limits.ts";
import { schema } from "../graphql/schema.ts";
import type { Log } from "../log.ts";
import { publicError } from "../services/public-error.ts";
import { accountOf, contextOf } from "./gate.ts";

export const MAX_BODY_BYTES = 2 ** 20;
const MAX_STREAMS_A_HOSPITAL = 50;

/** Both transports pass through here, so the limits cannot differ between them. */
const checkRequest: RequestHandler = (request, response, next) => {
  if (request.method !== "POST") throw new Refusal("BAD_REQUEST", "Send GraphQL as a POST with a JSON body.");
  const { query, variables, operationName } = request.body ?? {};
  if (typeof query !== "string")
    throw new Refusal("BAD_REQUEST", 'Send one JSON object with a "query", as application/json.');
  if (/\\u(0000|\{0+\})/.test(JSON.stringify([query, variables])))
    throw new Refusal("BAD_USER_INPUT", "Text cannot hold the character U+0000.");
  const document = parseWithinLimits(schema, query, variables ?? {});
  const isSubscription = getOperationAST(document, operationName)?.operation === "subscription";
  const wantsStream = request.path === "/stream" || request.get("accept") === "text/event-stream";
  if (isSubscription !== wantsStream) {
    throw new Refusal(
      "BAD_REQUEST",
      "Subscriptions, and only they, go to /graphql/stream with Accept: text/event-stream.",
    );
  }
  const [fault] = isSubscription ? validate(schema, document) : [];
  if (fault) throw new Refusal("GRAPHQL_VALIDATION_FAILED", fault.message);
  response.locals.isSubscription = isSubscription;
  next();
};

function streams(log: Log, canStream: boolean): RequestHandler {
  const open = new Map<string, number>();
  const mask = <Result extends { errors?: readonly GraphQLError[] }>(result: Result): Result => {
    const errors = result.errors?.map(({ message, path, originalError }) => {
      // An error without a path is about the variables, and is the client's own.
      const shown = path ? publicError(originalError, log) : { message, extensions: { code: "BAD_USER_INPUT" } };
      return new GraphQLError(shown.message, { path, extensions: shown.extensions });
    });
    return errors ? { ...result, errors } : result;
  };
  const handler = createHandler({
    schema,
    authenticate: () => null,
    context: ({ context }) => contextOf(context.res) as never,
    subscribe,
    onNext: (_context, _request, result) => mask(result),
  });
  return async (request, response, next) => {
    if (!response.locals.isSubscription) return next();
    if (!canStream) throw new Refusal("BAD_REQUEST", "This server keeps no connection open. Poll runUpdate instead.");
    const account = accountOf(contextOf(response).caller);
    if ((open.get(account) ?? 0) >= MAX_STREAMS_A_HOSPITAL) {
      throw new Refusal(
        "RATE_LIMITED",
        `A hospital may have ${MAX_STREAMS_A_HOSPITAL} subscriptions open. Close one, or poll runUpdate.`,
      );
    }
    open.set(account, (open.get(account) ?? 0) + 1);
    response.once("close", () => open.set(account, (open.get(account) ?? 1) - 1));
    request.headers.accept = "text/event-stream";
    await handler(request, response);
  };
}

export async function graphqlRoutes(log: Log, canStream: boolean): Promise<Router> {
  const apollo = new ApolloServer<Context>({
    schema,
    introspection: true,
    persistedQueries: false,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    plugins: [
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
    ],
    formatError(formatted, error): GraphQLFormattedError {
      const code = String(formatted.extensions?.code);
      if (code === "INTERNAL_SERVER_ERROR") return { ...formatted, ...publicError(unwrapResolverError(error), log) };
      return { ...formatted, extensions: { code: code in ERROR_CODES ? code : "BAD_REQUEST" } };
    },
  });
  await apollo.start();
  // Apollo copies its context shallowly, which keeps a Context's prototype and so its getters.
  const execute = expressMiddleware(apollo, { context: async ({ res }) => contextOf(res) });
  return Router().use(express.json({ limit: MAX_BODY_BYTES }), checkRequest, streams(log, canStream), execute);
}
