/** Whether a department still behaves as its model does, and the calibrations that it has had. */
import { Button } from "@mantine/core";
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../../src/graphql.ts";
import { link } from "../address.ts";
import type { Department } from "../api/departments.ts";
import { found, useAction, useData } from "../api/hooks.ts";
import { useSession } from "../api/session.ts";
import { ManageRun } from "../files/runs.tsx";
import { Chart, COLOURS, Legend } from "../parts/chart.tsx";
import { Badge, Cards, Notes, Notice, Panel } from "../parts/layout.tsx";
import { dailyPlot } from "../parts/plots.ts";
import { Problem } from "../parts/states.tsx";
import { DataTable } from "../parts/table.tsx";
import { instantText } from "../words/format.ts";

const HISTORY = graphql(`query ($id: ID!) { department(id: $id) {
  drift { state headline measures { label unit change { message } spell dates observedByDay expectedByDay } }
  lineage(first: 30) { id createdAt reason outcome message run { id name status } } } }`);
const RECALIBRATE = graphql("mutation ($id: ID!) { recalibrateDepartment(departmentId: $id) { id } }");
const RESTORE = graphql(
  "mutation ($id: ID!, $runId: ID) { restoreCalibration(departmentId: $id, runId: $runId) { id } }",
);

type History = NonNullable<ResultOf<typeof HISTORY>["department"]>;
type Entry = History["lineage"][number];

const DRIFT_TONES = { TOO_EARLY: "plain", STEADY: "good", DRIFTING: "warn" } as const;
const UNITS = { VISITS: "Visits", SHARE: "%", MINUTES: "Minutes" };
const REASONS = {
  CALIBRATION: "Calibrated",
  DRIFT: "Recalibrated after drift",
  SCHEDULE: "Recalibrated on schedule",
  REQUEST: "Recalibrated on request",
  RESTORED: "Went back",
};
const OUTCOMES = {
  PENDING: ["info", "Under way"],
  ADOPTED: ["plain", "Was in use"],
  REJECTED: ["plain", "No better"],
  FAILED: ["bad", "Failed"],
} as const;

function Drift({ state, headline, measures }: NonNullable<History["drift"]>): ReactNode {
  const notes = measures.flatMap(({ change, spell }) => change?.message ?? spell ?? []);
  const drawn = measures.filter(({ dates }) => dates.length > 1);
  return (
    <Panel
      title="Drift"
      about="Each day's arrivals are replayed through the model, and the result is compared with what happened."
      actions={
        drawn.length > 0 && (
          <Legend
            items={[
              ["Expected", COLOURS.neutral, "line"],
              ["Observed", COLOURS.care, "line"],
            ]}
          />
        )
      }
    >
      <Notice tone={state === "STEADY" && notes.length > 0 ? "info" : DRIFT_TONES[state]}>{headline}</Notice>
      <Notes notes={notes} />
      {drawn.length > 0 && (
        <Cards least={290}>
          {drawn.map(({ label, unit, dates, observedByDay, expectedByDay }) => {
            const series = (name: string, values: readonly (number | null)[]) => ({
              name,
              values: values.map((value) => value && value * (unit === "SHARE" ? 100 : 1)),
            });
            return (
              <Chart
                key={label}
                label={label}
                isCaptioned
                height={170}
                draw={(width) =>
                  dailyPlot(
                    width,
                    dates,
                    UNITS[unit],
                    series("Expected", expectedByDay),
                    series("Observed", observedByDay),
                  )
                }
              />
            );
          })}
        </Cards>
      )}
    </Panel>
  );
}

export function History({ department: { id, currentRun, timezone } }: { department: Department }): ReactNode {
  const { mayChange } = useSession();
  const { drift, lineage } = found(useData(HISTORY, { id }, { every: () => 15_000 }).department, "department");
  const recalibrate = useAction((send) => send(RECALIBRATE, { id }));
  const restore = useAction((send, runId: string) => send(RESTORE, { id, runId }));
  const inUse = lineage.find(({ run, outcome }) => outcome === "ADOPTED" && run?.id === currentRun?.id);
  const title = ({ reason, message, run }: Entry): ReactNode => (
    <>
      {run ? <a href={link(`/runs/${run.id}`)}>{run.name ?? REASONS[reason]}</a> : REASONS[reason]}
      <p className="quiet" style={{ fontWeight: 400 }}>
        {message}
      </p>
    </>
  );
  const state = (entry: Entry): ReactNode => {
    const [tone, text] = entry === inUse ? (["good", "In use"] as const) : OUTCOMES[entry.outcome];
    return <Badge tone={tone}>{text}</Badge>;
  };
  const isOther = (run: Entry["run"]): run is NonNullable<Entry["run"]> => run !== null && run.id !== currentRun?.id;
  return (
    <>
      {drift && <Drift {...drift} />}
      <Panel
        title="Calibrations"
        about="A recalibration replaces the current one only if it does better on days that neither has seen."
        actions={
          mayChange && (
            <Button variant="default" loading={recalibrate.isPending} onClick={() => recalibrate.mutate()}>
              Recalibrate
            </Button>
          )
        }
      >
        <Problem error={recalibrate.error ?? restore.error} />
        <DataTable
          label="Calibrations"
          rows={lineage}
          rowKey={(entry) => entry.id}
          columns={[
            { heading: "What happened", cell: title },
            { heading: "When", width: 170, cell: ({ createdAt }) => instantText(createdAt, timezone) },
            { heading: "State", cell: state },
            {
              heading: "Use",
              isUnlabelled: true,
              isNumber: true,
              cell: ({ run }) =>
                mayChange &&
                isOther(run) &&
                run.status === "FINISHED" && (
                  <Button size="compact-sm" variant="default" onClick={() => restore.mutate(run.id)}>
                    Use this one
                  </Button>
                ),
            },
            {
              heading: "Options",
              isUnlabelled: true,
              width: 44,
              cell: ({ run, reason }) => isOther(run) && <ManageRun id={run.id} name={run.name ?? REASONS[reason]} />,
            },
          ]}
        />
      </Panel>
    </>
  );
}
