/** How the forecasts that were issued have turned out. */
import { Text } from "@mantine/core";
import * as Plot from "@observablehq/plot";
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../../src/graphql.ts";
import type { Department } from "../api/departments.ts";
import { useAnswer } from "../api/hooks.ts";
import { Chart, COLOURS, Legend, TIP } from "../parts/chart.tsx";
import { Columns, Panel } from "../parts/layout.tsx";
import { Problem, Waiting } from "../parts/states.tsx";
import { DataTable } from "../parts/table.tsx";
import { duration, periodText, plural } from "../words/format.ts";
import type { Quantity } from "./forecast.ts";
import { QUANTITIES } from "./forecast-chart.tsx";

const TRACK_RECORD = graphql(`query ($id: ID!) { department(id: $id) { trackRecord { from to forecasts headline
  scores { quantity byHoursAhead { count error lastValueError weeklyError shareWithin90 } } } } }`);

type TrackRecord = NonNullable<NonNullable<ResultOf<typeof TRACK_RECORD>["department"]>["trackRecord"]>;
type Scores = TrackRecord["scores"][number];

/** Forecasts are scored once an hour. */
const REFRESH_MILLISECONDS = 10 * 60_000;
const LISTED_HOURS = [1, 4, 12, 24];

function useTrackRecord({ id }: Department): { record?: TrackRecord | null; error: Error | null } {
  const { data, error } = useAnswer(TRACK_RECORD, { id }, { every: () => REFRESH_MILLISECONDS });
  return { record: data && (data.department?.trackRecord ?? null), error };
}

function ByHoursAhead({ quantity, byHoursAhead }: Scores): ReactNode {
  const isWait = quantity === "DOOR_TO_DOCTOR";
  const miss = (error: number): string => (isWait ? duration(error) : error.toFixed(1));
  const scores = byHoursAhead.flatMap(({ count, error, lastValueError, weeklyError, shareWithin90 }, index) => {
    const rules = [lastValueError, weeklyError].filter((own) => own !== null);
    const rule = rules.length > 0 ? Math.min(...rules) : undefined;
    return error === null ? [] : [{ hours: index + 1, count, error, rule, held: shareWithin90 ?? 0 }];
  });
  if (scores.length === 0) return <p className="quiet">No forecast of this can be checked yet.</p>;
  const title = ({ hours, error, rule }: (typeof scores)[number]): string =>
    `${plural(hours, "hour")} ahead\nThe forecast: off by ${miss(error)}${rule === undefined ? "" : `\nA simple rule: off by ${miss(rule)}`}`;
  const draw = (): Plot.PlotOptions => ({
    x: { label: "Hours ahead", domain: [1, 24], ticks: [1, 4, 8, 12, 16, 20, 24] },
    y: { label: `${QUANTITIES[quantity].name}: average miss, in ${isWait ? "minutes" : "patients"}`, zero: true },
    marks: [
      Plot.line(scores, { x: "hours", y: "rule", stroke: "currentColor", strokeDasharray: "2 4", strokeWidth: 1.5 }),
      Plot.line(scores, { x: "hours", y: "error", stroke: COLOURS.care, strokeWidth: 2.2, title, tip: TIP }),
      Plot.dot(scores, { x: "hours", y: "error", r: 2, fill: COLOURS.care }),
    ],
  });
  return (
    <Columns>
      <div>
        <Chart label="The average miss, by hours ahead" height={190} draw={draw} />
        <Legend
          items={[
            ["The forecast", COLOURS.care, "line"],
            ["A simple rule", "currentColor", "dashed"],
          ]}
        />
      </div>
      <DataTable
        label="The track record, by hours ahead"
        rows={scores.filter(({ hours }) => LISTED_HOURS.includes(hours))}
        columns={[
          { heading: "Ahead", cell: ({ hours }) => plural(hours, "hour") },
          { heading: "Average miss", isNumber: true, cell: ({ error }) => miss(error) },
          {
            heading: "Within the 90% range",
            isNumber: true,
            cell: ({ held, count }) => `${Math.round(held * count)} of ${count}`,
          },
        ]}
      />
    </Columns>
  );
}

/** Its chart and table are of the quantity that the forecast above it shows. */
export function TrackRecordPanel({
  department,
  quantity,
  isFeedSilent,
}: {
  department: Department;
  quantity: Quantity;
  isFeedSilent: boolean;
}): ReactNode {
  const { record, error } = useTrackRecord(department);
  if (isFeedSilent && !record) return null;
  const scores = record?.scores.find((own) => own.quantity === quantity);
  const about = record
    ? `${plural(record.forecasts, "forecast")} from ${periodText(record.from, record.to)}, each checked against what then happened`
    : record === null && "Each forecast is checked against what then happens. The first result comes after an hour.";
  return (
    <Panel title="How good the forecasts have been" about={about}>
      <Problem error={error} />
      {record === undefined && !error && <Waiting />}
      {record && <Text size="sm">{record.headline}</Text>}
      {scores && <ByHoursAhead {...scores} />}
    </Panel>
  );
}

/** For the wall board. */
export function TrackRecordLine({ department }: { department: Department }): ReactNode {
  const { record } = useTrackRecord(department);
  return record && <p className="quiet">{record.headline}</p>;
}
