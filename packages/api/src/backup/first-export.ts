/** Turns an export of release 0.1, which has only files to be read by people, back into the rows of that release. */
import type { RecordsDescription } from "@edtwin/records";
import { visitsHeader } from "@edtwin/records/writing";
import { emptyVisitTable, InputError, MODES, OUTCOMES, type VisitTable } from "@edtwin/sim";
import { readCalibrationSetup, validationBundle } from "@edtwin/twin";
import * as z from "zod";
import { withPackedBundles } from "../store/bundles.ts";
import { datasetHash, storedLength } from "../store/datasets.ts";
import { packVisits } from "../store/packed-dataset.ts";
import { decodeChunks } from "../store/visit-chunks.ts";
import type { Archive, Section } from "./archive.ts";
import type { ExportZip } from "./export-zip.ts";

const MIGRATIONS = [
  "20261220000000_initial",
  "20261220000001_row_level_security",
  "20261220000002_imports",
  "20261220000003_studies",
];
const COLUMNS = {
  Hospital: "id name maxRunningRuns maxDatasets requestsPerMinute monthlyCost createdAt",
  ApiKey: "id hospitalId name role hash ending createdAt expiresAt revokedAt",
  AuditEvent: "id hospitalId keyId action subjectId createdAt",
  LedgerEntry:
    "id hospitalId answered simulatedTrials simulatedChecks simulatedPatients computeSeconds cost cap currency createdAt",
  Dataset: "id hospitalId name hash description createdAt",
  DatasetChunk: "datasetId position hospitalId bytes",
  ModelVersion: "id hospitalId name fileName source hash datasetId createdAt",
  Bundle: "hash hospitalId datasetId bytes",
  Run: "id hospitalId datasetId modelVersionId parentId status engineVersion setup state progress error errorIsInput idempotencyKey requestHash chosenRank createdAt steppedAt finishedAt",
  Candidate: "id hospitalId runId rank result",
};

type Row = Record<string, unknown>;
type Rows = Record<keyof typeof COLUMNS, Row[]>;

const withId = z.looseObject({ id: z.string() });
const dataset = withId.extend({ name: z.string(), createdAt: z.string(), visits: z.number() });
const run = withId.extend({
  datasetId: z.string(),
  modelVersionId: z.string(),
  status: z.string(),
  setup: z.looseObject({}),
  ledger: withId,
  candidates: z.array(withId).default([]),
});

/** A value in the text format of COPY. */
function cell(value: unknown): string {
  if (value === null || value === undefined) return "\\N";
  if (value instanceof Uint8Array) return `\\\\x${Buffer.from(value).toString("hex")}`;
  const text = typeof value === "object" ? JSON.stringify(value) : String(value);
  return text.replace(/[\\\n\r\t]/g, (character) => JSON.stringify(character).slice(1, -1));
}

function unreadable(zip: ExportZip, place: string): InputError {
  return new InputError(`${zip.path}: ${place} is not as edtwin wrote it. Import the export as it was downloaded.`);
}

/** The reader of hospitals' files would set some visits aside, and these must come back exactly. */
async function storedVisits(zip: ExportZip, name: string, count: number): Promise<VisitTable> {
  const [header, ...lines] = (await zip.text(name)).trimEnd().split("\n");
  if (`${header}\n` !== visitsHeader(false) || lines.length !== count) throw unreadable(zip, name);
  const visits = emptyVisitTable(count);
  for (const [row, line] of lines.entries()) {
    const cells = line.split(",");
    const [arrival, acuity, mode, triage, doctor, departure, outcome] = cells;
    const keep = (column: Float64Array | Int8Array, text: string, value: number): void => {
      if (text === "") return;
      if (Number.isNaN(value)) throw unreadable(zip, `${name}, line ${row + 2},`);
      column[row] = value;
    };
    const time = (column: Float64Array, text: string): void =>
      keep(column, text, /^[\d-]{10}T[\d:]{8}[-+][\d:]{5}$/.test(text) ? Date.parse(text) / 60_000 : Number.NaN);
    const label = (column: Int8Array, text: string, labels: readonly string[]): void =>
      keep(column, text, labels.includes(text) ? labels.indexOf(text) : Number.NaN);
    if (cells.length !== 7 || !arrival) throw unreadable(zip, `${name}, line ${row + 2},`);
    time(visits.arrival, arrival);
    time(visits.triage, triage);
    time(visits.doctor, doctor);
    time(visits.departure, departure);
    label(visits.acuity, acuity, ["", "1", "2", "3", "4", "5"]);
    label(visits.mode, mode, MODES);
    label(visits.outcome, outcome, OUTCOMES);
  }
  return visits;
}

class Converter {
  readonly rows = Object.fromEntries(Object.keys(COLUMNS).map((table) => [table, []])) as unknown as Rows;
  unfinishedRuns = 0;

  constructor(private readonly zip: ExportZip) {}

  async convert(): Promise<void> {
    const { rows, zip } = this;
    rows.Hospital.push(await this.document("hospital.json", withId));
    rows.ApiKey = (await this.lines("keys.jsonl")).map((key) => ({ ...key, hash: key.id }));
    rows.AuditEvent = await this.lines("audit.jsonl");
    rows.LedgerEntry = await this.lines("ledger.jsonl");
    for (const name of this.documentsIn("datasets")) await this.addDataset(name);
    for (const name of this.documentsIn("models")) {
      const source = await zip.text(name.replace(/json$/, "yaml"));
      rows.ModelVersion.push({ ...(await this.document(name, withId)), source });
    }
    for (const name of this.documentsIn("runs")) await this.addRun(name, true);
    for (const name of this.documentsIn("studies")) await this.addRun(name, false);
  }

  private documentsIn(folder: string): string[] {
    return this.zip.names.filter((name) => new RegExp(`^${folder}/[\\da-f-]{36}\\.json$`).test(name));
  }

  /** The document is kept as it is: a hash depends on the order of its keys. */
  private parsed<Value>(name: string, text: string, schema: z.ZodType<Value>): Value {
    try {
      const value = JSON.parse(text);
      return { ...value, ...schema.parse(value) };
    } catch {
      throw unreadable(this.zip, name);
    }
  }

  private async document<Value>(name: string, schema: z.ZodType<Value>): Promise<Value> {
    return this.parsed(name, await this.zip.text(name), schema);
  }

  private async lines(name: string): Promise<Row[]> {
    const lines = (await this.zip.text(name)).split("\n").filter(Boolean);
    return lines.map((line) => this.parsed(name, line, withId));
  }

  private async addDataset(entry: string): Promise<void> {
    const { id, name, createdAt, ...rest } = await this.document(entry, dataset);
    const description = rest as unknown as RecordsDescription;
    const visits = await storedVisits(this.zip, entry.replace(/json$/, "csv"), storedLength(description));
    const packed = packVisits(visits, description);
    this.rows.Dataset.push({ id, name, createdAt, description, hash: datasetHash(name, packed) });
    this.rows.DatasetChunk.push(...packed.chunks.map((bytes, position) => ({ datasetId: id, position, bytes })));
  }

  /** The export holds no state, so an unfinished run could never go on. */
  private async addRun(entry: string, isCalibration: boolean): Promise<void> {
    const { candidates, ledger, ...row } = await this.document(entry, run);
    if (row.status !== "FINISHED") {
      this.unfinishedRuns++;
      return;
    }
    if (isCalibration) this.addValidationBundle(entry, row);
    this.rows.Run.push({ ...row, state: {} });
    for (const { id, runId, rank, ...result } of candidates) this.rows.Candidate.push({ id, runId, rank, result });
  }

  /** validation.csv is simulated from it. It is built anew, and the setup is given its new name. */
  private addValidationBundle(
    entry: string,
    row: Pick<z.infer<typeof run>, "datasetId" | "modelVersionId" | "setup">,
  ): void {
    const { datasetId } = row;
    const description = this.rows.Dataset.find(({ id }) => id === datasetId)?.description as
      | RecordsDescription
      | undefined;
    const model = this.rows.ModelVersion.find(({ id }) => id === row.modelVersionId);
    if (!description || !model)
      throw new InputError(`${this.zip.path} lacks the dataset or the model of ${entry}. Export the hospital again.`);
    const chunks = this.rows.DatasetChunk.filter((chunk) => chunk.datasetId === datasetId);
    const visits = decodeChunks(
      chunks.map(({ bytes }) => bytes as Uint8Array),
      storedLength(description),
    );
    const file = { source: String(model.source), fileName: String(model.fileName) };
    const { prepared: hash, bundles } = withPackedBundles(datasetId, (keep) =>
      keep(validationBundle(readCalibrationSetup(row.setup), file, description, visits)),
    );
    (row.setup as { splits: { validation: { bundle: string } } }).splits.validation.bundle = hash;
    if (!this.rows.Bundle.some((bundle) => bundle.hash === hash)) this.rows.Bundle.push({ ...bundles[0], datasetId });
  }
}

export async function readFirstExport(zip: ExportZip): Promise<{ archive: Archive; unfinishedRuns: number }> {
  const converter = new Converter(zip);
  await converter.convert();
  const { rows, unfinishedRuns } = converter;
  const hospitalId = rows.Hospital[0].id;
  function* content(table: keyof Rows, columns: readonly string[]): Generator<Uint8Array> {
    for (const row of rows[table])
      yield Buffer.from(`${columns.map((name) => cell(name === "hospitalId" ? hospitalId : row[name])).join("\t")}\n`);
  }
  async function* sections(): AsyncGenerator<Section> {
    for (const table of Object.keys(COLUMNS) as (keyof Rows)[]) {
      const columns = COLUMNS[table].split(" ");
      yield { table, columns, content: content(table, columns) };
    }
  }
  // The export's own entry in the audit log is the newest, and comes first.
  const createdAt = String((rows.AuditEvent[0] ?? rows.Hospital[0]).createdAt);
  return {
    archive: {
      manifest: { holds: "hospital", createdAt, migrations: MIGRATIONS, timeZone: "UTC" },
      sections: sections(),
    },
    unfinishedRuns,
  };
}
