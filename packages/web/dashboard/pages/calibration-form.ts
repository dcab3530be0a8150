import { type Html, html } from "../../src/report/html.ts";
import { figure } from "../../src/words.ts";
import { card, select, type View } from "../view.ts";

interface Models {
  readonly builtInModels: { name: string }[];
  readonly models: { nodes: { id: string; name: string; createdAt: string }[] };
}

const DEPARTMENT_FIELDS = html`<h3>What you know, for the model "general"</h3>
<p class="quiet">All of it is optional, and each fact makes the answers surer: only with a stated roster does "one more doctor" mean
one person. A roster is a number, or hours with a number each, and may name days.</p>
<div class="row"><label class="wide">Doctors on duty<input name="doctors" placeholder="mon-fri 8-16=7, sat-sun 8-16=5, 16-8=3"></label>
<label>Beds<input name="beds" type="number" min="1"></label>
<label>Fast-track doctors<input name="fastTrack" placeholder="10-22=1"></label>
<label>Triage nurses<input name="triageNurses" placeholder="8-22=2, 22-8=1"></label></div>
<h3>What counts as today</h3>
<p class="quiet">What-ifs start from the baseline days. The default is the latest year, or the days since a lasting shift in arrivals or boarding.</p>
<div class="row"><label>First baseline day<input name="from" type="date"></label><label>Last baseline day<input name="to" type="date"></label></div>`;

/** Those fields as part of a CalibrationInput. The form for a daily series has none of them. */
function departmentInput({
  doctors,
  beds,
  fastTrack,
  triageNurses,
  from,
  to,
}: Partial<Record<string, string>>): object {
  if (Boolean(from) !== Boolean(to)) throw new Error("Give both the first and the last baseline day, or neither.");
  const roster = (text?: string): string | null => text?.trim() || null;
  return {
    facts: {
      doctors: roster(doctors),
      beds: beds ? Number(beds) : null,
      fastTrack: roster(fastTrack),
      triageNurses: roster(triageNurses),
    },
    baseline: from ? [{ from, to }] : null,
  };
}

export function costText(cost: number, currency: string): Html {
  return html`It costs at most <b>${figure(cost)} ${currency}</b>. What is already in the cache is free.`;
}

export async function calibrationForm(view: View, datasetId: string, isSeries: boolean): Promise<Html> {
  const { builtInModels, models } = await view.client.query<Models>(
    "{ builtInModels { name } models(first: 50) { nodes { id name createdAt } } }",
  );
  const builtIn = builtInModels.map(({ name }) => name);
  const own = models.nodes.filter(({ name }) => !builtIn.includes(name));
  view.on("#calibrate", "submit", async ({ model, action, ...fields }) => {
    const file = view.find<HTMLInputElement>("#calibrate input[type=file]").files?.[0];
    const create =
      "mutation ($source: String!, $fileName: String) { createModel(source: $source, fileName: $fileName) { id } }";
    const chosen = file
      ? (await view.ask<{ id: string }>(create, { source: await file.text(), fileName: file.name })).id
      : model;
    const input = {
      datasetId,
      [builtIn.includes(chosen) ? "builtInModel" : "modelId"]: chosen,
      ...departmentInput(fields),
    };
    if (action === "start") {
      const { id } = await view.ask<{ id: string }>(
        "mutation ($input: CalibrationInput!) { startCalibration(input: $input) { id } }",
        { input },
      );
      return view.go(`/runs/${id}`);
    }
    const { cost, settings } = await view.ask<{ cost: number; settings: { prices: { currency: string } } }>(
      "query ($input: CalibrationInput!) { estimateCalibration(input: $input) { cost settings { prices { currency } } } }",
      { input },
    );
    view.show(costText(cost, settings.prices.currency), "#calibrate output");
  });
  const options = [
    ...builtIn.filter((name) => (name === "bed-demand") === isSeries).map((name) => [name, name] as const),
    ...own.map(({ id, name, createdAt }) => [id, `${name} (${createdAt.slice(0, 10)})`] as const),
  ];
  return card(
    "Calibrate a model",
    html`<form id="calibrate"><div class="row">${select("Model", "model", options, "general")}
<label>Or a model file of your own<input type="file" accept=".yaml,.yml,.json"></label></div>
${!isSeries && DEPARTMENT_FIELDS}
<div class="row"><button name="action" value="estimate">Estimate the cost</button><button class="primary" name="action" value="start">Start</button><output></output></div></form>`,
  );
}
