/** A diagram of the steps of a visit, and the resources that they need. */
import "./process.css";
import type { ReactNode } from "react";
import { figure } from "../../src/words.ts";
import { type FinishedRun, type Parts, useParts } from "../api/calibration.ts";
import { MOST_BEDS } from "../day/floor.ts";
import { Columns, Panel } from "../parts/layout.tsx";
import { DataTable } from "../parts/table.tsx";
import { capitalised, inWords } from "../words/format.ts";

type Steps = Parts["steps"];

const GROUP_WORDS: Record<string, string> = { CHOICE: "One of these", PARALLEL: "At the same time" };

const partsOf = (steps: Steps, parent: number | null): number[] =>
  [...steps.keys()].filter((index) => steps[index].parent === parent);

function StepNode({ steps, index }: { steps: Steps; index: number }): ReactNode {
  const { kind, name, resources, records, isConditional, isBackground } = steps[index];
  const parts = partsOf(steps, index);
  // A choice between forms of one step, which differ only in what they record or need, is drawn as that step.
  const isOneStep =
    kind === "CHOICE" && parts.every((part) => steps[part].name && steps[part].name === steps[parts[0]].name);
  if (isOneStep)
    return <StepNode steps={steps.with(parts[0], { ...steps[parts[0]], isConditional })} index={parts[0]} />;
  const needs = resources.map(inWords).join(", ");
  const notes = [
    needs && `${parts.length > 0 ? "holds" : "needs"} ${needs}`,
    records.length > 0 && `records ${records.join(", ")}`,
    isBackground && "in the background",
    isConditional && parts.length > 0 && "for some patients",
  ].filter(Boolean);
  if (parts.length === 0)
    return (
      <div className="step" data-kind={kind} data-conditional={isConditional}>
        <b style={{ fontWeight: 560 }}>{capitalised(name ?? "")}</b>
        {notes.length > 0 && <p className="quiet">{notes.join(" · ")}</p>}
      </div>
    );
  const isBranching = kind !== "SEQUENCE" && parts.length > 1;
  const caption = [name && capitalised(name), isBranching && GROUP_WORDS[kind], ...notes].filter(Boolean).join(" · ");
  const list = (
    <ol className={isBranching ? "branches" : "flow"}>
      {parts.map((part) => (
        <li key={part}>
          <StepNode steps={steps} index={part} />
        </li>
      ))}
    </ol>
  );
  if (!caption) return list;
  return (
    <div className="step-group" data-conditional={isConditional}>
      <p className="quiet">{capitalised(caption)}</p>
      {list}
    </div>
  );
}

function numberText(onDuty: readonly number[]): string {
  const [least, most] = [Math.min(...onDuty), Math.max(...onDuty)];
  if (least > MOST_BEDS) return "No limit";
  return least === most ? figure(least) : `${figure(least)} to ${figure(most)}`;
}

export function ProcessPanels({ run }: { run: FinishedRun }): ReactNode {
  const { steps, resources } = useParts(run);
  const end = (text: string): ReactNode => (
    <li>
      <div className="step" data-kind="END">
        {text}
      </div>
    </li>
  );
  return (
    <Columns widths={[2, 1]}>
      <Panel
        title="The way of a visit"
        about="A blue step needs a resource, and so can have a queue. A dashed one is for some patients only."
      >
        <ol className="flow">
          {end("Arrival")}
          {partsOf(steps, null).map((index) => (
            <li key={index}>
              <StepNode steps={steps} index={index} />
            </li>
          ))}
          {end("Departure")}
        </ol>
      </Panel>
      <div>
        <Panel title="Resources" about="A number that was inferred need not be whole.">
          <DataTable
            label="Resources"
            rows={resources}
            columns={[
              { heading: "Name", cell: ({ name }) => name },
              { heading: "Kind", cell: ({ kind }) => capitalised(kind) },
              { heading: "Number", isNumber: true, cell: ({ onDuty }) => numberText(onDuty) },
            ]}
          />
        </Panel>
      </div>
    </Columns>
  );
}
