/** Writes GraphQL queries that read every stored field of a schema. */
import { getNamedType, isObjectType, isRequiredArgument } from "graphql";

/** These are worked out anew, or change with the server's address or the clock. */
const NOT_STORED = /^(playback|forecast|outline|trackRecord|committedThisMonth|pageInfo)$|Url$/;
const NOT_STORED_TYPES = ["Performance", "DepartmentStatus"];
/** These are read on their own, so within another type their id is enough. */
const READ_APART = ["Dataset", "Model", "Run", "Department"];

/** A query may ask for 400 fields. */
const MOST_FIELDS = 380;
const sizeOf = (selection) => selection.match(/\w+/g).length;

/** Selections that together have every field, and are each small enough for a query. */
function selectionsOf(type, isOuter) {
  if (!isObjectType(type)) return [""];
  if (!isOuter && READ_APART.includes(type.name)) return [" { id }"];
  const fields = Object.values(type.getFields())
    .filter(({ name, args }) => !NOT_STORED.test(name) && !args.some(isRequiredArgument))
    .filter(({ name, type }) => name !== "chosen" && !NOT_STORED_TYPES.includes(getNamedType(type).name))
    .flatMap((field) => selectionsOf(getNamedType(field.type), field.name === "nodes").map((own) => field.name + own));
  const parts = [fields[0]];
  for (const field of fields.slice(1)) {
    const joined = `${parts.at(-1)} ${field}`;
    if (sizeOf(joined) > MOST_FIELDS) parts.push(field);
    else parts[parts.length - 1] = joined;
  }
  return parts.map((part) => ` { ${part} }`);
}

/** `ids` has the ids of the datasets, runs and so on to read, by the name of their query. */
export function queriesFor(schema, ids) {
  const roots = schema.getQueryType().getFields();
  const select = (name, args = "") =>
    selectionsOf(getNamedType(roots[name].type), true).map((selection) => `{ ${name}${args}${selection} }`);
  return [
    ...["hospital", "apiKeys", "ledger", "alerts", "webhookDeliveries"].flatMap((name) => select(name)),
    ...Object.entries(ids).flatMap(([name, own]) => own.flatMap((id) => select(name, `(id: "${id}")`))),
  ];
}
