import type { QualityReport } from "@edtwin/records";
import { figure, graphql, request } from "@edtwin/web";
import { departmentIdOf } from "../department-id.ts";
import { type FileOptions, readOptionsFor } from "../file-options.ts";
import { awaitImport, uploadExport } from "../import-file.ts";
import { mappingText, qualityText } from "../quality-text.ts";
import { type SessionOptions, withClient } from "../session.ts";
import { print, printJson, say } from "../terminal.ts";

interface FeedOptions extends FileOptions, SessionOptions {
  readonly overwrite?: boolean;
  readonly json?: boolean;
}

const START = graphql(`mutation ($id: ID!, $input: ImportDatasetInput!, $overwrite: Boolean) {
  startFeed(departmentId: $id, input: $input, overwrite: $overwrite) { id } }`);
const POLL = graphql(`query ($id: ID!) { import(id: $id) { error { message code } result: feed {
  added updated unchanged removed notes mapping { field column }
  quality { rows kept notes setAside { ...Fed } remarks { ...Fed } gaps { from to } } } } }
fragment Fed on Finding { kind description count isArrival rows }`);

export async function feed(name: string, file: string, options: FeedOptions): Promise<void> {
  const readOptions = await readOptionsFor(file, options);
  const { mapping, quality, notes, ...counts } = await withClient(options, async (client) => {
    const id = await departmentIdOf(client, name);
    const input = await uploadExport(client, file, options.join, readOptions);
    const { startFeed } = await request(client, START, { id, input, overwrite: options.overwrite });
    return awaitImport(async () => (await request(client, POLL, { id: startFeed.id })).import);
  });
  if (quality) {
    say(mappingText(Object.fromEntries(mapping.map(({ field, column }) => [field, column]))));
    say(qualityText({ ...quality, unusualMonths: [] } as unknown as QualityReport));
  }
  for (const note of notes) say(note);
  const countsText = Object.entries(counts)
    .map(([what, count]) => `${figure(count)} ${what}`)
    .join(", ");
  if (options.json) printJson({ ...counts, notes, quality });
  else print(`Visits of ${name}: ${countsText}.`);
}
