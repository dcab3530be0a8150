import { forecastChart } from "../../src/bed-charts.ts";
import { bedName, fetchForecast, peakText } from "../../src/beds.ts";
import { html } from "../../src/report/html.ts";
import { chart, list } from "../../src/report/sections.ts";
import { card, found, type Page } from "../view.ts";
import { finishedRun, runHeading } from "./run.ts";

export const forecastPage: Page = async (view, id) => {
  const run = await finishedRun(view, id, "id");
  const names = run.chosen.beds?.map(({ name }) => name) ?? [];
  view.show(
    html`${runHeading(run, "forecast")}${card(
      "Forecast the beds",
      html`<form><div class="row"><label>From (default: the file's end)<input name="from" type="date"></label>
<label>Days<input name="days" type="number" min="1" max="180" value="28" required></label>
<label>Weekly growth of infections (%)<input name="growth" type="number" step="any" value="0" required></label>
${names.map((name) => html`<label>Capacity: ${bedName(name)}<input name="${name}" type="number" min="0"></label>`)}
<button class="primary">Forecast</button></div></form><div id="forecast"></div>`,
    )}`,
  );
  view.on("form", "submit", async (fields) => {
    const capacities = names.filter((name) => fields[name]).map((name) => ({ name, beds: Number(fields[name]) }));
    const input = {
      from: fields.from || null,
      days: Number(fields.days),
      weeklyGrowth: Number(fields.growth) / 100,
      capacities,
    };
    const { dates, beds, notes } = found((await fetchForecast(view.client, id, input)) ?? null, "calibration");
    const note = "Grey is the 90% band, if the infections come as assumed.";
    view.show(
      html`${list(notes)}${beds.map((own) => html`<p class="lead">${peakText(own, dates)}</p>${chart(forecastChart(own, dates), bedName(own.name), note)}`)}`,
      "#forecast",
    );
  });
};
