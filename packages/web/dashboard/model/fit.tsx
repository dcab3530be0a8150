/** Observed against simulated, on the validation days. */
import { NativeSelect } from "@mantine/core";
import * as Plot from "@observablehq/plot";
import { type ReactNode, useState } from "react";
import { bedName } from "../../src/beds.ts";
import { queueLabels } from "../../src/charts.ts";
import { curveName, figure, groupName, intervalName, percent, queueName } from "../../src/words.ts";
import { Chart, COLOURS, Legend, TIP } from "../parts/chart.tsx";
import { Cards, Notice, Panel } from "../parts/layout.tsx";
import { barPlot, dailyPlot, HOUR_LABELS } from "../parts/plots.ts";
import type { Chosen } from "./result.ts";

type Fit = NonNullable<Chosen["fit"]>;
type Curve = Fit["curves"][number];
type Histogram = Fit["histograms"][number];

const CROWDING_LABELS = ["Quietest", "Quiet", "Usual", "Busy", "Busiest"];
const KEY = (
  <Legend
    items={[
      ["Observed", COLOURS.neutral],
      ["Simulated", COLOURS.care, "line"],
    ]}
  />
);

function curveTitle({ by, interval, outcome, area, queue }: Curve): string {
  if (by === "CENSUS") return "Census by hour";
  const name = curveName(interval, outcome, area);
  return queue ? `${name}, by its queue` : `${name} by ${by.toLowerCase()}`;
}

function curvePlot(width: number, { by, queue, observed, simulated }: Curve): Plot.PlotOptions {
  const series = {
    bars: { name: "Observed", values: observed },
    line: { name: "Simulated", values: simulated },
    up: by === "CENSUS" ? "Patients" : "Mean minutes",
  };
  if (queue) return barPlot(width, queueLabels(queue.thresholds), { ...series, across: queueName(queue.interval) });
  if (by === "CROWDING")
    return barPlot(width, CROWDING_LABELS, { ...series, across: "Arrivals in the six hours before" });
  return barPlot(width, HOUR_LABELS, series);
}

function histogramPlot({ observed, simulated, binMinutes }: Histogram): Plot.PlotOptions {
  const bins = observed.map((share, bin) => ({
    from: bin * binMinutes,
    to: (bin + 1) * binMinutes,
    y: 100 * share,
    title: `From ${figure(bin * binMinutes)} minutes\nObserved: ${percent(share)}\nSimulated: ${percent(simulated[bin])}`,
  }));
  const outline = bins.flatMap(({ from, to }, bin) => [from, to].map((x) => [x, 100 * simulated[bin]]));
  return {
    x: { label: "Minutes", ticks: 5 },
    y: { label: "% of visits" },
    marks: [
      Plot.rectY(bins, {
        x1: "from",
        x2: "to",
        y: "y",
        fill: COLOURS.neutral,
        insetRight: 0.5,
        title: "title",
        tip: TIP,
      }),
      Plot.line(outline, { stroke: COLOURS.care, strokeWidth: 2 }),
    ],
  };
}

function Curves({ title, curves }: { title: string; curves: readonly Curve[] }): ReactNode {
  return (
    curves.length > 0 && (
      <Panel title={title} actions={KEY}>
        <Cards least={290}>
          {curves.map((curve) => (
            <Chart
              key={`${curveTitle(curve)} ${curve.queue?.interval}`}
              label={curveTitle(curve)}
              isCaptioned
              height={185}
              draw={(width) => curvePlot(width, curve)}
            />
          ))}
        </Cards>
      </Panel>
    )
  );
}

function Histograms({ histograms }: Pick<Fit, "histograms">): ReactNode {
  const intervals = [...new Set(histograms.map(({ interval }) => interval))];
  const [shown, setShown] = useState<string>(intervals[0]);
  const picker = (
    <NativeSelect
      aria-label="Stage"
      data={intervals.map((value) => ({ value, label: intervalName(value) }))}
      value={shown}
      onChange={({ target }) => setShown(target.value)}
    />
  );
  return (
    <Panel
      title="How long each stage takes"
      about="The last bar holds all longer times."
      actions={
        <>
          {KEY}
          {picker}
        </>
      }
    >
      <Cards least={290}>
        {histograms
          .filter(({ interval }) => interval === shown)
          .map((own) => (
            <Chart
              key={groupName(own)}
              label={groupName(own)}
              note={`${figure(own.visits)} visits. Mean ${figure(own.observedMean)} observed, ${figure(own.simulatedMean)} simulated.`}
              isCaptioned
              height={185}
              draw={() => histogramPlot(own)}
            />
          ))}
      </Cards>
    </Panel>
  );
}

export function FitPanels({ fit, beds, observedIndicators, simulatedIndicators }: Chosen): ReactNode {
  if (beds)
    return (
      <Panel
        title="Observed against simulated"
        about="The beds that were counted, and those expected from the actual infections"
        actions={KEY}
      >
        <Cards least={400}>
          {beds.map(({ name, dates, observed, simulated, error }) => (
            <Chart
              key={name}
              label={bedName(name)}
              note={`Mean error ${percent(error)}.`}
              isCaptioned
              draw={(width) =>
                dailyPlot(
                  width,
                  dates,
                  "Occupied beds",
                  { name: "Observed", values: observed },
                  { name: "Simulated", values: simulated },
                )
              }
            />
          ))}
        </Cards>
      </Panel>
    );
  if (!fit)
    return (
      <Notice tone="bad">
        The simulated department saturates in the validation period, so there is nothing to compare.
      </Notice>
    );
  const curvesBy = (axis: Curve["by"]): Curve[] => fit.curves.filter(({ by }) => by === axis);
  // The census is shown even where it was no target.
  const census: Curve = curvesBy("CENSUS")[0] ?? {
    interval: "STAY",
    by: "CENSUS",
    outcome: null,
    area: null,
    queue: null,
    observed: observedIndicators.censusByHour,
    simulated: simulatedIndicators?.censusByHour ?? [],
  };
  return (
    <>
      <Curves title="Through the day" curves={[census, ...curvesBy("HOUR")]} />
      <Curves title="When it gets busy" curves={[...curvesBy("CROWDING"), ...curvesBy("QUEUE")]} />
      {fit.histograms.length > 0 && <Histograms histograms={fit.histograms} />}
    </>
  );
}
