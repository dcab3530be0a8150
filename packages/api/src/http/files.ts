/** The routes for what does not belong in a GraphQL body. */
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { type Response, Router } from "express";
import { graphql } from "graphql";
import { Refusal, required } from "../errors.ts";
import { requireAccess } from "../graphql/context.ts";
import { schema } from "../graphql/schema.ts";
import { exportHospital } from "../services/export.ts";
import { downloadForecast } from "../services/forecasts.ts";
import { downloadModel, downloadVisits } from "../services/runs.ts";
import type { Scope } from "../services/scope.ts";
import { findUpload } from "../services/uploads.ts";
import type { Role } from "../store/keys.ts";
import { findRun } from "../store/runs.ts";
import { contextOf } from "./gate.ts";

/** Makes report.html from the public API. It is passed in, since this package does not import the one that draws. */
export type RenderReport = (
  api: { query<Data>(query: string, variables?: object): Promise<Data> },
  runId: string,
) => Promise<string>;

function scopeFor(response: Response, role: Role, isOpenToFeeders = false): Scope {
  const context = contextOf(response);
  requireAccess(context.caller, role, isOpenToFeeders);
  return context.scope;
}

export function fileRoutes(renderReport: RenderReport | undefined): Router {
  const send = async (response: Response, name: string, parts: AsyncIterable<string | Uint8Array>): Promise<void> => {
    const { backend, hospitalId } = contextOf(response).scope;
    if (backend.downloads) response.redirect(303, await backend.downloads.offer(hospitalId, name, parts));
    else await pipeline(Readable.from(parts, { highWaterMark: 1 }), response.attachment(name));
  };
  return Router()
    .put("/uploads/:id", async (request, response) => {
      const scope = scopeFor(response, "ANALYST", true);
      await scope.backend.uploads.receive((await findUpload(scope, request.params.id)).id, request);
      response.status(204).end();
    })
    .get("/candidates/:id/model.yaml", async (request, response) => {
      const source = await downloadModel(scopeFor(response, "VIEWER"), request.params.id);
      response.attachment("model.yaml").send(source);
    })
    .get("/candidates/:id/validation.csv", async (request, response) => {
      await send(response, "validation.csv", await downloadVisits(scopeFor(response, "VIEWER"), request.params.id));
    })
    .get("/runs/:id/report.html", async ({ params: { id } }, response) => {
      await scopeFor(response, "VIEWER").audited("downloadReport", async (tenant) => {
        const run = await findRun(tenant, id);
        return required(run?.status === "FINISHED" && run, "finished run", id);
      });
      if (!renderReport) throw new Refusal("NOT_FOUND", "This server makes no reports.");
      const query = async <Data>(source: string, variables = {}): Promise<Data> => {
        const { data, errors } = await graphql({
          schema,
          source,
          variableValues: variables,
          contextValue: contextOf(response),
        });
        if (errors) throw errors[0].originalError ?? errors[0];
        return data as Data;
      };
      const { scope } = contextOf(response);
      const report = await scope.backend.eventLoop.run(scope, () => renderReport({ query }, id));
      response.attachment("report.html").send(report);
    })
    .get("/forecasts/:id/forecast.csv", async (request, response) => {
      await send(response, "forecast.csv", await downloadForecast(scopeFor(response, "VIEWER"), request.params.id));
    })
    .get("/export.zip", async (_, response) => {
      const scope = scopeFor(response, "ADMIN");
      await send(response, "edtwin-export.zip", scope.inTurns(exportHospital(scope)));
    });
}
