/** Reads the text of a model file into a definition of the right shape. */
import { type Document, isAlias, isMap, isScalar, isSeq, LineCounter, parseDocument } from "yaml";
import type { z } from "zod";
import { InputError, suggest } from "../input-error.ts";
import { bedModelSchema, MODEL_VERSION, type ModelDefinition, modelSchema } from "./schema.ts";
import { type Path, Where } from "./where.ts";

export const MAX_MODEL_CHARACTERS = 500_000;
const MAX_DEPTH = 60;
const MAX_NODES = 100_000;

export function readDefinition(source: string, fileName: string): { definition: ModelDefinition; where: Where } {
  if (source.length > MAX_MODEL_CHARACTERS) {
    throw new InputError(`${fileName}: a model file may hold at most ${MAX_MODEL_CHARACTERS} characters.`);
  }
  const read = readCompactJson(source, fileName) ?? readYaml(source, fileName);
  const { data } = read;
  const where: Where = read.where;
  checkSize(data, where);
  if (typeof data !== "object" || data === null || Array.isArray(data)) {
    where.fail('this is not a model. "edtwin model show reference" prints one to start from.');
  }
  if ("version" in data && typeof data.version === "number" && data.version > MODEL_VERSION) {
    where.at("version").fail(`this edtwin reads model files up to version ${MODEL_VERSION}. Upgrade edtwin.`);
  }
  const parsed = ("kind" in data ? bedModelSchema : modelSchema).safeParse(data, { reportInput: true });
  if (parsed.success) return { definition: { process: [], ...parsed.data }, where };
  const issue = clearestIssue(parsed.error.issues);
  const path = issue.code === "unrecognized_keys" ? [...issue.path, issue.keys[0]] : issue.path;
  return where.at(...(path as Path)).fail(explain(issue));
}

interface Read {
  readonly data: unknown;
  readonly where: Where;
}

/**
 * A model that edtwin derives from another is passed on as `JSON.stringify` writes it, which reads many times faster than
 * YAML. Any other JSON goes to the YAML parser, which names lines and refuses a key that stands twice.
 */
function readCompactJson(source: string, fileName: string): Read | undefined {
  if (!source.startsWith('{"')) return undefined;
  try {
    const data: unknown = JSON.parse(source);
    return JSON.stringify(data) === source ? { data, where: new Where(() => fileName) } : undefined;
  } catch {
    return undefined;
  }
}

function readYaml(source: string, fileName: string): Read {
  const lines = new LineCounter();
  const document = parseDocument(source, { lineCounter: lines, prettyErrors: false, logLevel: "silent" });
  const [error] = [...document.errors, ...document.warnings];
  if (error) {
    throw new InputError(`${fileName}, line ${lines.linePos(error.pos[0]).line}: not valid YAML. ${error.message}.`);
  }
  const where = new Where((path) => `${fileName}, line ${lines.linePos(offsetOf(document, path)).line}`);
  try {
    return { data: document.toJS({ maxAliasCount: 1000 }), where };
  } catch (error) {
    return where.fail(`not valid YAML. ${(error as Error).message}.`);
  }
}

/** Aliases can make a short text huge or circular, so the size is checked on the expanded data. */
function checkSize(data: unknown, where: Where): void {
  let nodes = 0;
  const measure = (node: unknown, depth: number): void => {
    if (depth > MAX_DEPTH) where.fail(`the model is nested more than ${MAX_DEPTH} levels deep. Flatten it.`);
    if (++nodes > MAX_NODES) where.fail(`the model has more than ${MAX_NODES} entries. Shorten it.`);
    if (typeof node === "object" && node !== null) for (const child of Object.values(node)) measure(child, depth + 1);
  };
  measure(data, 0);
}

/** Where the deepest part of `path` that exists is written. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = document.contents?.range?.[0] ?? 0;
  for (const key of path) {
    if (isAlias(node)) node = node.resolve(document);
    let mark: unknown;
    if (isMap(node)) {
      const pair = node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key));
      [mark, node] = [pair?.key, pair?.value];
    } else if (isSeq(node)) {
      mark = node = node.items[Number(key)];
    }
    offset = (mark as { range?: number[] } | undefined)?.range?.[0] ?? offset;
  }
  return offset;
}

type Issue = z.core.$ZodIssue;

/** A union fails in every branch. The branch that the author meant is the one that got furthest with fewest faults. */
function clearestIssue(issues: readonly Issue[]): Issue {
  const issue = issues.find(({ code }) => code === "unrecognized_keys") ?? issues[0];
  if (issue.code !== "invalid_union") return issue;
  const meant = issue.errors.filter((branch) => !isOfOtherType(branch)).sort((a, b) => misfit(a) - misfit(b))[0];
  if (meant === undefined) return issue;
  const inner = clearestIssue(meant);
  return { ...inner, path: [...issue.path, ...inner.path] };
}

function isOfOtherType([issue]: readonly Issue[]): boolean {
  if (issue.path.length > 0) return false;
  return issue.code === "invalid_type" || (issue.code === "invalid_union" && issue.errors.every(isOfOtherType));
}

function misfit(branch: readonly Issue[]): number {
  return branch.reduce((sum, issue) => {
    if (issue.code === "unrecognized_keys" && issue.path.length === 0) return sum + 2 * issue.keys.length;
    if (issue.code === "invalid_union" && issue.path.length === 0) {
      return sum + Math.min(...issue.errors.filter((inner) => !isOfOtherType(inner)).map(misfit));
    }
    return sum + 1;
  }, 0);
}

function explain(issue: Issue): string {
  if (issue.code === "unrecognized_keys") {
    const hint = suggest(issue.keys[0], knownKeys());
    const advice = hint.startsWith(" Did") && !knownKeys().has(issue.keys[0]) ? hint : " See docs/model-format.md.";
    return `"${issue.keys[0]}" means nothing here.${advice}`;
  }
  if (issue.input === undefined) return `this is missing. Add it${issue.path[0] === "version" ? ": version: 1" : "."}`;
  if (issue.input === null) return "this is empty. Give it a value or remove it.";
  if (issue.code === "invalid_key") return issue.issues[0].message;
  if (issue.code === "invalid_union") return "this is not a form that is allowed here. See docs/model-format.md.";
  return issue.message.replace(/\.?$/, ".");
}

function knownKeys(): Set<string> {
  const keys = new Set<string>();
  JSON.stringify(modelSchema.toJSONSchema(), (key, value) => {
    if (key === "properties") for (const name of Object.keys(value)) keys.add(name);
    return value;
  });
  return keys;
}
