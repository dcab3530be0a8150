/** Operations whose variables and results take their types from the schema. `npm run typecheck` validates them. */
import { initGraphQLTada } from "gql.tada";
import type { introspection } from "./generated/schema.d.ts";

export type { ResultOf, TadaDocumentNode as Operation, VariablesOf } from "gql.tada";

export const graphql = initGraphQLTada<{
  introspection: introspection;
  scalars: { DateTime: string; ID: string };
  disableMasking: true;
}>();

/** An enum or an input type of the schema, by its name. */
export type SchemaType<Name extends Parameters<typeof graphql.scalar>[0]> = ReturnType<typeof graphql.scalar<Name>>;
