/** How the values were found, and the candidates that the searches ended on. */
import { Button } from "@mantine/core";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { searchLines } from "../../src/charts.ts";
import { graphql } from "../../src/graphql.ts";
import { figure } from "../../src/words.ts";
import { useAction } from "../api/hooks.ts";
import { useSession } from "../api/session.ts";
import { Chart, COLOURS } from "../parts/chart.tsx";
import { Badge, Columns, More, Panel } from "../parts/layout.tsx";
import { Problem } from "../parts/states.tsx";
import { DataTable } from "../parts/table.tsx";
import { capitalised, count, inWords, periodText } from "../words/format.ts";
import type { Result } from "./result.ts";

const CHOOSE = graphql("mutation ($id: ID!) { chooseCandidate(id: $id) { id } }");

/** Paper 1's Figure 3. */
export function SearchChart({ searches, note }: { searches: Result["progress"]["searches"]; note: string }): ReactNode {
  const { points, domain } = searchLines(searches);
  const title = ({ number, trials, fitness }: (typeof points)[number]): string =>
    `Search ${number}\n${figure(fitness)} after ${count(trials)}`;
  const draw = (): Plot.PlotOptions => ({
    marginLeft: 48,
    x: {
      domain: [0, Math.max(10, ...searches.map(({ trials }) => trials))],
      label: "Evaluations of the search",
      ticks: 6,
    },
    y: { label: "Best fitness so far (lower is better)", type: "log", tickFormat: "~g", nice: false, domain },
    marks: [
      Plot.line(points, {
        x: "trials",
        y: "fitness",
        z: "number",
        curve: "step-after",
        stroke: COLOURS.care,
        markerEnd: "dot",
        title,
        tip: { stroke: "var(--line)" },
      }),
    ],
  });
  return <Chart label="One line for each starting point" note={note} isCaptioned height={250} draw={draw} />;
}

/** Paper 1's Figure 4a. */
function distancePlot(distances: readonly number[]): Plot.PlotOptions {
  const percents = distances.map((distance) => 100 * distance);
  return {
    x: {
      domain: [0, 2.5 * Math.ceil(Math.max(25, ...percents) / 2.5 + 1e-9)],
      label: "Distance (% of the bounds)",
      ticks: 5,
    },
    y: { label: "Pairs of optima", interval: 1 },
    marks: [Plot.rectY(percents, { ...Plot.binX({ y: "count" }, { interval: 2.5 }), fill: COLOURS.care })],
  };
}

function Candidates({ candidates }: Result): ReactNode {
  const { mayChange } = useSession();
  const choose = useAction((send, id: string) => send(CHOOSE, { id }));
  const choice = ({ id, rank, isChosen }: Result["candidates"][number]): ReactNode =>
    isChosen ? (
      <Badge tone="info">Chosen</Badge>
    ) : (
      mayChange && (
        <Button size="compact-sm" variant="default" onClick={() => choose.mutate(id)}>
          Choose {rank}
        </Button>
      )
    );
  return (
    <Panel title="Candidates" about="Each search ends on a set of values. All answers come from the chosen one.">
      <DataTable
        label="Candidates"
        rows={candidates}
        columns={[
          { heading: "Candidate", cell: ({ rank }) => `Candidate ${rank}` },
          { heading: "Fitness on train", isNumber: true, cell: ({ fitness }) => figure(fitness.train) },
          { heading: "On test", isNumber: true, cell: ({ fitness }) => figure(fitness.test) },
          { heading: "On validation", isNumber: true, cell: ({ fitness }) => figure(fitness.validation) },
          {
            heading: "Passes",
            cell: (own) =>
              capitalised(
                [own.passedTest && "test", own.passedValidation && "validation"].filter(Boolean).join(" and ") ||
                  "neither",
              ),
          },
          { heading: "Choice", isUnlabelled: true, isNumber: true, cell: choice },
        ]}
      />
      <Problem error={choose.error} />
      {candidates.length > 1 && (
        <More label="Compare their values">
          <DataTable
            label="The candidates' values"
            rows={candidates[0].parameters}
            columns={[
              { heading: "Parameter", cell: ({ name, unit }) => (unit ? `${name} (${unit})` : name) },
              ...candidates.map(({ rank, parameters }) => ({
                heading: `Candidate ${rank}`,
                isNumber: true,
                cell: (_: unknown, index: number) => figure(parameters[index].value),
              })),
            ]}
          />
        </More>
      )}
    </Panel>
  );
}

export function SearchPanels(result: Result): ReactNode {
  const { progress, evaluations, settings, usage } = result;
  const { protocol, solver, seed, budget, engineVersion, splits } = settings;
  const hasVisits = splits.some(({ visits }) => visits > 0);
  const hasPairs = progress.optimumDistances.length > 0;
  return (
    <>
      <Candidates {...result} />
      <Panel title="The searches">
        <Columns widths={hasPairs ? [2, 1] : [1]}>
          <SearchChart
            searches={progress.searches}
            note={`${count(evaluations.simulated)} evaluations were simulated, and ${count(evaluations.cached)} came from the cache.`}
          />
          {hasPairs && (
            <Chart
              label="How far apart they ended"
              note="Close optima mean that the data decide."
              isCaptioned
              height={250}
              draw={() => distancePlot(progress.optimumDistances)}
            />
          )}
        </Columns>
      </Panel>
      <Panel
        title="Settings"
        about={`Protocol ${inWords(protocol)}, solver ${inWords(solver)}, seed ${seed}, budget ${count(budget)}, engine ${engineVersion}.${hasVisits ? ` ${count(usage.simulatedPatients)} patients were simulated.` : ""}`}
      >
        <DataTable
          label="The sets of days"
          rows={splits}
          columns={[
            { heading: "Set", cell: ({ split }) => capitalised(inWords(split)) },
            { heading: "Days", cell: ({ periods }) => periods.map(({ from, to }) => periodText(from, to)).join(", ") },
            hasVisits && { heading: "Visits", isNumber: true, cell: ({ visits }) => count(visits) },
            { heading: "Replications", isNumber: true, cell: ({ replications }) => replications },
            splits.some(({ threshold }) => threshold !== null) && {
              heading: "Highest fitness that passes",
              isNumber: true,
              cell: ({ threshold }) => figure(threshold),
            },
          ]}
        />
      </Panel>
    </>
  );
}
