/** Takes a file, shows how it would be read, and imports it once the user agrees. */
import { type Html, html } from "../../src/report/html.ts";
import { figure } from "../../src/words.ts";
import { FIELDS, inPageWords, MEANINGS, OPTIONS, OTHER_FIELDS, rowFilters, SERIES_FIELDS } from "../reading-options.ts";
import { card, type Page, select } from "../view.ts";

interface Preview {
  readonly columns: { name: string }[];
  readonly mapping: { field: string; column: string }[];
  readonly unknownLabels: { field: string; label: string; count: number }[];
  readonly problem: string | null;
  readonly contents: {
    visits: number;
    firstDate: string;
    lastDate: string;
    quality: { rows: number; kept: number };
  } | null;
}

const PREVIEW = `query ($input: ImportDatasetInput!) { previewUpload(input: $input) {
  columns { name } mapping { field column } unknownLabels { field label count } problem
  contents { visits firstDate lastDate quality { rows kept } } } }`;

const MAX_LABELS = 40;

const choices = (first: string, values: readonly string[]): [string, string][] => [
  ["", first],
  ...values.map((value): [string, string] => [value, value]),
];

function mappingForm(
  { columns, mapping, problem, contents }: Preview,
  labels: Preview["unknownLabels"],
  given: Record<string, string>,
): Html {
  const fields = new Set([
    ...Object.keys(FIELDS),
    ...mapping.map(({ field }) => field).filter((field) => !(field in SERIES_FIELDS)),
  ]);
  const names = choices(
    "(none)",
    columns.map(({ name }) => name),
  );
  const isSeries = Object.keys(SERIES_FIELDS).some((field) => given[`column ${field}`]) || contents?.visits === 0;
  const columnFor = (field: string): Html =>
    select(
      FIELDS[field] ?? OTHER_FIELDS[field] ?? SERIES_FIELDS[field] ?? field,
      `column ${field}`,
      names,
      given[`column ${field}`] || mapping.find((own) => own.field === field)?.column,
    );
  const text = (label: string, name: string, example: string): Html =>
    html`<label>${label}<input name="${name}" value="${given[name]}" placeholder="${example}"></label>`;
  const read =
    contents &&
    `${contents.visits > 0 ? `${figure(contents.visits)} visits` : "Daily counts"} from ${contents.firstDate} to ${contents.lastDate}. Of ${figure(contents.quality.rows)} rows, ${figure(contents.quality.kept)} are kept.`;
  return card(
    "Check the columns",
    html`<p class="${problem ? "problem" : "lead"}" role="status">${problem ? inPageWords(problem) : read}</p><form>
<div class="fields">${[...fields].map(columnFor)}</div>
${
  (problem || given.confirmed) &&
  select(
    "Columns that edtwin doubts",
    "confirmed",
    [
      ["", "ask about them"],
      ["yes", "are right as they are set above"],
    ],
    given.confirmed,
  )
}
<details${isSeries && " open"}><summary>Or daily counts of infections and beds</summary><div class="fields">${Object.keys(SERIES_FIELDS).map(columnFor)}</div></details>
${labels.length > 0 && html`<h3>${OPTIONS.values}</h3>`}
<div class="fields">${labels.map(({ field, label, count }, index) => select(`${FIELDS[field] ?? field} "${label}" (${figure(count)} rows)`, `label ${index}`, choices("(not stated)", [...(MEANINGS[field] ?? []), "unknown"]), given[`label ${index}`]))}</div>
<h3>Only if the file leaves it open</h3><div class="fields">
${text(OPTIONS.timezone, "timezone", "Europe/Stockholm")}${text(OPTIONS.where, "where", "site=North")}
${select(
  OPTIONS["date-order"],
  "dateOrder",
  [
    ["", "(from the file)"],
    ["DMY", "day, month, year"],
    ["MDY", "month, day, year"],
    ["YMD", "year, month, day"],
  ],
  given.dateOrder,
)}
${select(OPTIONS.units, "unit", choices("(from the file)", ["seconds", "minutes", "hours", "days"]), given.unit)}
${select(OPTIONS.decimal, "decimal", choices("(from the file)", ["point", "comma"]), given.decimal)}
${select(OPTIONS["epoch-clock"], "epochClock", choices("(from the file)", ["utc", "local"]), given.epochClock)}
${select(OPTIONS["equal-rows"], "equalRows", choices("(from the file)", ["keep", "drop"]), given.equalRows)}
${text(OPTIONS.sheet, "sheet", "")}${text(OPTIONS.encoding, "encoding", "")}${text(OPTIONS["visits-per-day"], "visitsPerDay", "")}</div>
<div class="row"><button name="action" value="preview">Read it again</button>${!problem && html`<button class="primary" name="action" value="import">Confirm and import</button>`}</div></form>`,
  );
}

export const uploadPage: Page = async (view, uploadId) => {
  view.show(html`<h1>Add a file</h1><section class="card"><label class="drop"><b>Drop an export of visits here, or choose one</b>
<span class="quiet">CSV, Excel, JSON, FHIR or HL7. Only times, acuity, mode of arrival, outcome and area are kept.</span><input type="file"></label></section>`);
  const send = async (file: File | undefined): Promise<void> => {
    if (file) view.go(`/upload/${await view.client.upload(file.name, file)}`);
  };
  view.on("input[type=file]", "change", (_, { target }) => send((target as HTMLInputElement).files?.[0]));
  view.on(".drop", "dragover", () => {});
  view.on(".drop", "drop", (_, event) => send((event as DragEvent).dataTransfer?.files[0]));
  if (!uploadId) return;

  const labels: Preview["unknownLabels"] = [];
  const stated = new Map<string, string>();
  let shown = new Map<string, string>();
  const inputOf = (given: Record<string, string>): object => {
    // Only what the user has changed or confirmed is stated, so that the rest is still worked out around it.
    for (const [name, column] of Object.entries(given).filter(([key]) => key.startsWith("column "))) {
      const field = name.slice("column ".length);
      if (column !== (shown.get(field) ?? "") || (column && given.confirmed)) stated.set(field, column);
    }
    if (given.visitsPerDay && !(Number(given.visitsPerDay) > 0))
      throw new Error("Visits a day must be a number above 0.");
    return {
      uploadId,
      mapping: [...stated].map(([field, column]) => ({ field, column })),
      values: labels.flatMap(({ field, label }, index) =>
        given[`label ${index}`] ? [{ field, label, meaning: given[`label ${index}`] }] : [],
      ),
      units: given.unit ? [{ field: "stay", unit: given.unit.toUpperCase() }] : [],
      where: rowFilters(given.where ?? ""),
      visitsPerDay: Number(given.visitsPerDay) || null,
      ...Object.fromEntries(["timezone", "sheet", "encoding"].map((name) => [name, given[name]?.trim() || null])),
      ...Object.fromEntries(
        ["dateOrder", "decimal", "equalRows", "epochClock"].map((name) => [name, given[name]?.toUpperCase() || null]),
      ),
    };
  };
  const preview = async (given: Record<string, string>): Promise<boolean> => {
    const read = await view.ask<Preview>(PREVIEW, { input: inputOf(given) });
    shown = new Map([...read.mapping.map(({ field, column }) => [field, column] as const), ...stated]);
    const fresh = read.unknownLabels.filter(
      (own) => !labels.some(({ field, label }) => field === own.field && label === own.label),
    );
    labels.push(...fresh.slice(0, MAX_LABELS));
    view.show(html`<h1>Add a file</h1>${mappingForm(read, labels, given)}`);
    return read.problem === null;
  };
  view.show(html`<h1>Add a file</h1><p class="quiet" role="status">Reading the file…</p>`);
  await preview({});
  view.on("form", "submit", async (given) => {
    // A failed import deletes the upload, so what has been changed is tried first.
    const input = inputOf(given);
    if (!(await preview(given)) || given.action !== "import") return;
    view.show(html`<h1>Add a file</h1><p class="quiet" role="status">Importing…</p>`);
    const { id } = await view.ask<{ id: string }>(
      "mutation ($input: ImportDatasetInput!) { startImport(input: $input) { id } }",
      { input },
    );
    await view.poll(async () => {
      const { dataset, error } = await view.ask<{ dataset: { id: string } | null; error: { message: string } | null }>(
        "query ($id: ID!) { import(id: $id) { dataset { id } error { message } } }",
        { id },
      );
      if (error)
        view.show(
          html`<h1>Add a file</h1><p class="problem" role="alert">${inPageWords(error.message)}</p><a href="#/upload">Try again</a>`,
        );
      if (dataset) view.go(`/datasets/${dataset.id}`);
      return Boolean(dataset ?? error);
    });
  });
};
