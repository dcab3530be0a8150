/** The queries that every stored thing has: one by id, and a page of them. */
import { InputError } from "@edtwin/sim";
import type { InputFieldBuilder, InputFieldMap } from "@pothos/core";
import { isId, type PageRequest, type Tenant } from "../store/store.ts";
import { builder, type Ref } from "./builder.ts";
import type { Access, Context } from "./context.ts";

export const MAX_PAGE = 100;
export const USUAL_PAGE = 20;

interface Page<Node> {
  readonly nodes: Node[];
  readonly hasNextPage: boolean;
  readonly endCursor?: string;
}

const PageInfo = builder.objectRef<Page<unknown>>("PageInfo").implement({
  fields: (t) => ({
    hasNextPage: t.exposeBoolean("hasNextPage"),
    endCursor: t.exposeString("endCursor", { nullable: true, description: "Pass it as `after` for the next page." }),
  }),
});

export type Inputs = InputFieldBuilder<typeof builder.$inferSchemaTypes, "InputObject">;

export const byName = (t: Inputs): InputFieldMap => ({ nameContains: t.string({ description: "Whatever its case." }) });

export interface Listing<Node, Filter> {
  readonly field: string;
  readonly description: string;
  readonly access?: Access;
  /** Besides the times of creation. */
  readonly filter?: (t: Inputs) => InputFieldMap;
  list(context: Context, page: PageRequest<Filter>): Promise<Node[]>;
}

export function addPageQuery<Node extends { id: string }, Filter extends object = object>(
  node: Ref<Node>,
  listing: Listing<Node, Filter>,
): void {
  const connection = builder.objectRef<Page<Node>>(`${node.name}Connection`).implement({
    fields: (t) => ({
      nodes: t.field({ type: [node], resolve: (page) => page.nodes as never }),
      pageInfo: t.field({ type: PageInfo, resolve: (page) => page }),
    }),
  });
  const filter = builder.inputType(`${node.name}Filter`, {
    fields: (t) => ({
      createdFrom: t.field({ type: "DateTime" }),
      createdBefore: t.field({ type: "DateTime" }),
      ...listing.filter?.(t),
    }),
  });
  builder.queryField(listing.field, (t) =>
    t.field({
      type: connection,
      description: `${listing.description}, the newest first.`,
      extensions: { access: listing.access },
      args: {
        first: t.arg.int({ defaultValue: USUAL_PAGE, description: `At most ${MAX_PAGE}.` }),
        after: t.arg.string(),
        filter: t.arg({ type: filter }),
      },
      async resolve(_, { first, after, filter: wanted }, context) {
        const size = first ?? USUAL_PAGE;
        if (size < 0 || size > MAX_PAGE) throw new InputError(`"first" must lie between 0 and ${MAX_PAGE}.`);
        if (after && !isId(after)) throw new InputError('"after" must be the endCursor of an earlier page.');
        const rows = await listing.list(context, {
          first: size,
          after,
          filter: wanted as PageRequest<Filter>["filter"],
        });
        const nodes = rows.slice(0, size);
        return { nodes, hasNextPage: rows.length > size, endCursor: nodes.at(-1)?.id };
      },
    }),
  );
}

export function addQueries<Node extends { id: string }, Filter extends object = object>(
  node: Ref<Node>,
  one: string,
  find: (tenant: Tenant, id: string) => Promise<Node | undefined>,
  list: (tenant: Tenant, page: PageRequest<Filter>) => Promise<Node[]>,
  filter: Listing<Node, Filter>["filter"],
): void {
  builder.queryField(one, (t) =>
    t.field({
      type: node,
      nullable: true,
      description: `Null if this hospital has no ${one} with the id.`,
      args: { id: t.arg.id({ required: true }) },
      resolve: (_, { id }, { scope }) => scope.ask(find, id) as never,
    }),
  );
  const many = `${one.replace(/y$/, "ie")}s`;
  addPageQuery<Node, Filter>(node, {
    field: many,
    description: `The hospital's ${many}`,
    filter,
    list: ({ scope }, page) => scope.ask(list, page),
  });
}
