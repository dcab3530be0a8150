/** Writes GraphQL queries that read every stored field of a schema. */
import { getNamedType, isObjectType, isRequiredArgument } from "graphql";

/** These are worked out anew, or change with the server's address or the clock. */
const NOT_STORED = /^(playback|forecast|outline|trackRecord|committedThisMonth|pageInfo)$|Url$/;
const NOT_STORED_TYPES = ["Performance", "DepartmentStatus"];
/** These are read on their own, so within another type their id is enough. */
const READ_APART = ["Dataset", "Model", "Run", "Department"];

function selectionOf(type, isOuter) {
  if (!isObjectType(type)) return "";
  if (!isOuter && READ_APART.includes(type.name)) return " { id }";
  const fields = Object.values(type.getFields())
    .filter(({ name, args }) => !NOT_STORED.test(name) && !args.some(isRequiredArgument))
    .filter(({ name, type }) => name !== "chosen" && !NOT_STORED_TYPES.includes(getNamedType(type).name))
    .map((field) => field.name + selectionOf(getNamedType(field.type), field.name === "nodes"));
  return ` { ${fields.join(" ")} }`;
}

/** `ids` has the ids of the datasets, runs and so on to read, by the name of their query. */
export function queriesFor(schema, ids) {
  const roots = schema.getQueryType().getFields();
  const select = (name) => selectionOf(getNamedType(roots[name].type), true);
  return [
    ...["hospital", "apiKeys", "ledger", "alerts", "webhookDeliveries"].map((name) => `{ ${name}${select(name)} }`),
    ...Object.entries(ids).flatMap(([name, own]) => own.map((id) => `{ ${name}(id: "${id}")${select(name)} }`)),
  ];
}
