import "../help/help.css";
import type { ReactNode } from "react";
import { figure, parameterNotes } from "../../src/words.ts";
import { Badge, Notes, Panel } from "../parts/layout.tsx";
import { DataTable } from "../parts/table.tsx";
import type { Chosen, Result } from "./result.ts";

type Parameter = Chosen["parameters"][number];

/** The bounds as a track, the range as a bar on it, and the value as a dot. */
function RangeBar({ value, low, high, min, max }: Parameter): ReactNode {
  const at = (number: number): number => (100 * (number - min)) / (max - min);
  return (
    <div className="range" style={{ color: "var(--care)" }}>
      <i style={{ left: 0, right: 0, height: 1, background: "var(--neutral)" }} />
      <i className="span" style={{ left: `${at(low)}%`, right: `${100 - at(high)}%` }} />
      <i className="point" style={{ left: `${at(value)}%` }} />
    </div>
  );
}

function Determined({ isDetermined, onBound }: Parameter): ReactNode {
  if (onBound)
    return (
      <Badge tone="warn">{`${isDetermined ? "On" : "Open, on"} its ${onBound === "MIN" ? "lower" : "upper"} bound`}</Badge>
    );
  return <Badge tone={isDetermined ? "good" : "plain"}>{isDetermined ? "Determined" : "Not determined"}</Badge>;
}

export function ParameterPanel({ chosen, settings }: Result): ReactNode {
  const fixed = settings.fixed.map(({ name, value }) => `${name} = ${value}`).join(", ");
  return (
    <Panel title="Parameters" about="What the timestamps do not show, and the calibration has found">
      <DataTable
        label="Parameters"
        rows={chosen.parameters}
        columns={[
          {
            heading: "Name",
            cell: ({ name, description }) => (
              <>
                {name}
                {description && (
                  <p className="quiet" style={{ fontWeight: 400 }}>
                    {description}
                  </p>
                )}
              </>
            ),
          },
          { heading: "Value", isNumber: true, cell: ({ value, unit }) => `${figure(value)} ${unit ?? ""}` },
          { heading: "90% range", isNumber: true, cell: ({ low, high }) => `${figure(low)} to ${figure(high)}` },
          {
            heading: "The range within the bounds",
            isUnlabelled: true,
            width: 150,
            cell: (own) => <RangeBar {...own} />,
          },
          { heading: "Bounds", isNumber: true, cell: ({ min, max }) => `${figure(min)} to ${figure(max)}` },
          { heading: "By the data", cell: (own) => <Determined {...own} /> },
        ]}
      />
      <Notes notes={[...parameterNotes(chosen), ...(fixed ? [`Stated, and not calibrated: ${fixed}.`] : [])]} />
    </Panel>
  );
}
