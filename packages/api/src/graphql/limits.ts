/** Refuses a query that is too large before it is validated, since validating one can itself take long. */
import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  getNamedType,
  isInterfaceType,
  isObjectType,
  Kind,
  parse,
  type SelectionSetNode,
} from "graphql";
import { Refusal } from "../errors.ts";
import { MAX_PAGE, USUAL_PAGE } from "./pages.ts";

const LIMITS = { tokens: 20_000, fields: 400, depth: 15, aliases: 15, cost: 10_000 };

interface Size {
  /** With the fragments written out. */
  fields: number;
  depth: number;
  aliases: number;
  cost: number;
}

function refuse(what: string, limit: number): never {
  throw new Refusal(
    "LIMIT_EXCEEDED",
    `The query is too large: the limit on its ${what} is ${limit}. Ask for less at once.`,
  );
}

class Measurer {
  private readonly fragments = new Map<string, FragmentDefinitionNode>();
  /** Bounds the walk itself, also through fragments that multiply or spread each other in a circle. */
  private visited = 0;

  constructor(
    private readonly schema: GraphQLSchema,
    { definitions }: DocumentNode,
    private readonly variables: Record<string, unknown>,
  ) {
    for (const definition of definitions) {
      if (definition.kind === Kind.FRAGMENT_DEFINITION) this.fragments.set(definition.name.value, definition);
    }
  }

  measure(set: SelectionSetNode | undefined, type: GraphQLNamedType | null | undefined): Size {
    const size: Size = { fields: 0, depth: 0, aliases: 0, cost: 0 };
    for (const selection of set?.selections ?? []) {
      if (++this.visited > 4 * LIMITS.fields) refuse("number of fields", LIMITS.fields);
      const fragment = selection.kind === Kind.FRAGMENT_SPREAD ? this.fragments.get(selection.name.value) : selection;
      const part =
        fragment?.kind === Kind.FIELD
          ? this.field(fragment, type)
          : this.measure(
              fragment?.selectionSet,
              fragment?.typeCondition ? this.schema.getType(fragment.typeCondition.name.value) : type,
            );
      size.fields += part.fields;
      size.depth = Math.max(size.depth, part.depth);
      size.aliases += part.aliases;
      size.cost += part.cost;
    }
    return size;
  }

  private field(node: FieldNode, parent: GraphQLNamedType | null | undefined): Size {
    const field = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[node.name.value] : undefined;
    const inner = this.measure(node.selectionSet, field && getNamedType(field.type));
    const rows = field?.args.some(({ name }) => name === "first") ? this.pageSize(node) : 1;
    return {
      fields: inner.fields + 1,
      depth: inner.depth + 1,
      aliases: inner.aliases + (node.alias ? 1 : 0),
      cost: Number(field?.extensions.cost ?? 1) + rows * inner.cost,
    };
  }

  private pageSize(node: FieldNode): number {
    const value = node.arguments?.find(({ name }) => name.value === "first")?.value;
    if (!value) return USUAL_PAGE;
    const size =
      value.kind === Kind.INT ? Number(value.value) : value.kind === Kind.VARIABLE && this.variables[value.name.value];
    return typeof size === "number" ? Math.min(MAX_PAGE, Math.max(1, size)) : MAX_PAGE;
  }
}

export function parseWithinLimits(
  schema: GraphQLSchema,
  query: string,
  variables: Record<string, unknown>,
): DocumentNode {
  let document: DocumentNode;
  try {
    document = parse(query, { maxTokens: LIMITS.tokens, noLocation: true });
  } catch (error) {
    if (error instanceof RangeError) refuse("depth", LIMITS.depth);
    if ((error as Error).message.includes(`${LIMITS.tokens} tokens`)) refuse("number of tokens", LIMITS.tokens);
    throw new Refusal("GRAPHQL_PARSE_FAILED", (error as Error).message);
  }
  const measurer = new Measurer(schema, document, variables);
  for (const definition of document.definitions) {
    if (definition.kind !== Kind.OPERATION_DEFINITION && definition.kind !== Kind.FRAGMENT_DEFINITION) continue;
    const size = measurer.measure(
      definition.selectionSet,
      "operation" in definition ? schema.getRootType(definition.operation) : undefined,
    );
    if (size.depth > LIMITS.depth) refuse("depth", LIMITS.depth);
    if (size.aliases > LIMITS.aliases) refuse("number of aliases", LIMITS.aliases);
    if (size.fields > LIMITS.fields) refuse("number of fields", LIMITS.fields);
    if (size.cost > LIMITS.cost) refuse("cost", LIMITS.cost);
  }
  return document;
}
