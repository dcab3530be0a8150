/** Forecasts and backtests lie in the table of runs, each with the calibration behind it, if any, as its parent. */
import {
  type BacktestScores,
  type BacktestSetup,
  type ForecastFindings,
  type ForecastProgress,
  type ForecastSetup,
  readBacktestProgress,
  readBacktestSetup,
  readForecastProgress,
  readForecastSetup,
} from "@edtwin/twin";
import { RUN_SHAPE, type RunRecord } from "./runs.ts";
import { isId, type PageRequest, pageQuery, type Tenant } from "./store.ts";

export type HourlyForecast = RunRecord & {
  readonly setup: ForecastSetup;
  readonly progress: ForecastProgress<ForecastFindings>;
};
export type Backtest = RunRecord & {
  readonly setup: BacktestSetup;
  readonly progress: ForecastProgress<BacktestScores>;
};
export type ForecastRun = HourlyForecast | Backtest;

export interface ForecastFilter {
  readonly runId?: string | null;
}

interface Queries<Own> {
  find(tenant: Tenant, id: string): Promise<Own | undefined>;
  list(tenant: Tenant, page: PageRequest<ForecastFilter>): Promise<Own[]>;
}

function queriesFor<Setup, Progress>(
  kind: "FORECAST" | "BACKTEST",
  readSetup: (saved: unknown) => Setup,
  readProgress: (saved: unknown) => Progress,
): Queries<RunRecord & { setup: Setup; progress: Progress }> {
  const fromRow = (
    row: RunRecord & { setup: unknown; progress: unknown },
  ): RunRecord & { setup: Setup; progress: Progress } => ({
    ...row,
    setup: readSetup(row.setup),
    progress: readProgress(row.progress),
  });
  return {
    async find({ db, hospitalId }, id) {
      const row = isId(id) && (await db.run.findFirst({ where: { id, hospitalId, kind }, ...RUN_SHAPE }));
      return row ? fromRow(row) : undefined;
    },
    async list({ db, hospitalId }, page) {
      const runId = page.filter?.runId;
      const parentId = typeof runId === "string" ? { in: [runId].filter(isId) } : undefined;
      return (await db.run.findMany({ ...pageQuery(page, { hospitalId, parentId, kind }), ...RUN_SHAPE })).map(fromRow);
    },
  };
}

export const { find: findHourlyForecast, list: listHourlyForecasts } = queriesFor(
  "FORECAST",
  readForecastSetup,
  readForecastProgress,
);
export const { find: findBacktest, list: listBacktests } = queriesFor(
  "BACKTEST",
  readBacktestSetup,
  readBacktestProgress,
);
