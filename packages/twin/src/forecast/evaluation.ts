/** One evaluation of a forecast or a backtest: the forecasts from some consecutive origins of a bundle. */
import { type EvaluationRequest, round } from "@edtwin/sim";
import type { ForecastBundle, Start } from "./bundle.ts";
import type { Moments } from "./distribution.ts";
import { type Curves, Forecaster, type ScenarioForecast, type Skill } from "./forecaster.ts";
import { type ByQuantity, byQuantity, type Quantity } from "./quantities.ts";
import { addScores, type ScoreSums, scoreOne } from "./scores.ts";

export interface ForecastFindings {
  readonly curves: Curves;
  /** For each hour ahead. */
  readonly usual: ByQuantity<readonly number[]>;
  /** For each hour ahead, the last value and the weekly baseline. Null where the history has none. */
  readonly baselines: ByQuantity<readonly (readonly (number | null)[])[]>;
  readonly skill: ByQuantity<Skill>;
  readonly scenarios: readonly ScenarioForecast[];
}

/** For each hour ahead. */
export type BacktestScores = ByQuantity<readonly ScoreSums[]>;

/** One origin of a backtest. Each hour ahead has the mean, the variance, and what happened or null. */
export interface BacktestOrigin {
  readonly origin: number;
  readonly hours: ByQuantity<readonly (readonly [number, number, number | null])[]>;
}

export interface ForecastEvaluation {
  readonly outcome: ForecastFindings | BacktestScores;
  /** Only for a backtest. */
  readonly detail: { readonly version: 1; readonly origins: readonly BacktestOrigin[] } | null;
  readonly patients: number;
}

const DIGITS = 5;
const rounded = ({ mean, variance }: Moments): Moments => ({
  mean: round(mean, DIGITS),
  variance: round(variance, DIGITS),
});
const roundedCurves = (curves: Curves): Curves =>
  byQuantity(Object.keys(curves) as Quantity[], (quantity) => curves[quantity]?.map(rounded) ?? []);

export class ForecastEvaluator {
  private forecaster: Forecaster | undefined;

  constructor(private readonly bundle: ForecastBundle) {}

  /**
   * The parameters `first` and `count` choose the origins. The patients of the hindcasts count with the first origin, so
   * that the bill does not depend on which thread had learned already.
   */
  evaluate({ parameters: { first, count }, seed }: EvaluationRequest): ForecastEvaluation {
    if (this.forecaster?.seed !== seed || first === 0) this.forecaster = new Forecaster(this.bundle, seed);
    const { forecaster } = this;
    const before = first === 0 ? 0 : (forecaster.simulator?.patients ?? 0);
    const starts = this.bundle.starts.slice(first, first + count);
    const results = this.bundle.observed
      ? this.backtest(forecaster, starts)
      : { outcome: this.findings(forecaster, starts[0]), detail: null };
    return { ...results, patients: (forecaster.simulator?.patients ?? 0) - before };
  }

  private findings(forecaster: Forecaster, start: Start): ForecastFindings {
    const { quantities, hours } = this.bundle;
    const { curves, scenarios } = forecaster.forecast(start);
    const byHour = <Value>(value: (ahead: number) => Value): Value[] =>
      Array.from({ length: hours }, (_, index) => value(index + 1));
    const skills = quantities.map((quantity) => [quantity, forecaster.skill(quantity)]);
    return {
      curves: roundedCurves(curves),
      usual: byQuantity(quantities, (quantity) =>
        byHour((ahead) => round(forecaster.usual(quantity, start.hour + ahead), DIGITS)),
      ),
      baselines: byQuantity(quantities, (quantity) =>
        byHour((ahead) =>
          forecaster
            .baselinesAt(quantity, start.hour, ahead)
            .map((value) => (Number.isNaN(value) ? null : round(value, DIGITS))),
        ),
      ),
      skill: Object.fromEntries(skills.filter(([, skill]) => skill)),
      scenarios: scenarios.map((scenario) => ({ ...scenario, curves: roundedCurves(scenario.curves) })),
    };
  }

  private backtest(forecaster: Forecaster, starts: readonly Start[]): Omit<ForecastEvaluation, "patients"> {
    const { quantities, hours, learned, observed = {} } = this.bundle;
    const scores = byQuantity(quantities, () => Array.from({ length: hours }, (): ScoreSums[] => []));
    const origins = starts.map((start) => {
      const curves = roundedCurves(forecaster.forecast(start).curves);
      const rows = byQuantity(quantities, (quantity) =>
        (curves[quantity] ?? []).map((moments, index) => {
          const actual = observed[quantity]?.[start.hour + index + 1 - learned] ?? null;
          if (actual !== null)
            scores[quantity]?.[index].push(
              scoreOne(quantity, moments, actual, forecaster.baselinesAt(quantity, start.hour, index + 1)),
            );
          return [moments.mean, moments.variance, actual] as const;
        }),
      );
      return { origin: forecaster.instantOf(start.hour), hours: rows };
    });
    return {
      outcome: byQuantity(quantities, (quantity) => scores[quantity]?.map(addScores) ?? []),
      detail: { version: 1, origins },
    };
  }
}
