/** Writes model files. */
import { Document, isAlias, isCollection, isMap, isNode, isScalar, type Node, parseDocument, visit } from "yaml";
import type { ParameterValues } from "./parameters.ts";
import type { ModelDefinition } from "./schema.ts";

const LINE_WIDTH = 120;
const STYLE = { lineWidth: 0, flowCollectionPadding: true };

/** Puts on one line each list of numbers, and whatever else fits on one. */
function compact<T extends Node>(node: T, indent: number): T {
  if (!isCollection(node)) return node;
  const parts = node.items.map((item) => (isNode(item) ? item : (item as { value: unknown }).value));
  const isNumbers = !isMap(node) && parts.every((part) => isScalar(part) && typeof part.value === "number");
  const isShort = JSON.stringify(node).length < LINE_WIDTH - indent - 14;
  node.flow = indent > 1 && (isNumbers || isShort || (isMap(node) && node.has("typical")));
  for (const part of parts) if (isNode(part)) compact(part, indent + (indent === 0 ? 1 : 2));
  return node;
}

export function formatModel(definition: ModelDefinition): string {
  const document = new Document(definition, { aliasDuplicateObjects: false });
  if (document.contents) compact(document.contents, 0);
  return document.toString(STYLE).replace(/\n(?=\w+:\n)/g, "\n\n");
}

/** Lets a part of the file be replaced without breaking an alias to something within it. */
function expandAliases(document: Document): void {
  visit(document, (_, node) => (isAlias(node) ? (node.resolve(document)?.clone() as Node) : undefined));
  visit(document, (_, node) => {
    if (isCollection(node) || isScalar(node)) node.anchor = undefined;
  });
}

/** The model's text with these values as its parameters' own. Bounds and comments stay. */
export function withValues(source: string, values: ParameterValues): string {
  const document = parseDocument(source);
  expandAliases(document);
  for (const [name, value] of Object.entries(values)) {
    const parameter = document.getIn(["parameters", name]);
    if (!isMap(parameter)) document.setIn(["parameters", name], value);
    else if (parameter.has("value")) parameter.set("value", value);
    else parameter.items.unshift(document.createPair("value", value));
  }
  return document.toString(STYLE);
}

export type ModelPart = readonly [path: readonly string[], content: unknown];

/** The model's text with these parts in place of its own. Comments elsewhere stay. */
export function withParts(source: string, parts: readonly ModelPart[]): string {
  const document = parseDocument(source);
  expandAliases(document);
  for (const [path, content] of parts) document.setIn(path, compact(document.createNode(content), 2 * path.length - 1));
  return document.toString(STYLE);
}
