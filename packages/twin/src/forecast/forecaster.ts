/** Makes the forecasts of one bundle. What it learns from the bundle's history, it keeps for the next origin. */
import { HOUR, HOURS_A_WEEK, hourOfWeek, localTime, mean, variance } from "@edtwin/sim";
import { ArrivalForecaster } from "./arrival-level.ts";
import { Baselines } from "./baselines.ts";
import { Blend, HINDCASTS, underScenario } from "./blend.ts";
import { type ForecastBundle, lastWholeHour, type Start, unpackNumbers, unpackPresent } from "./bundle.ts";
import type { Moments } from "./distribution.ts";
import { type ByQuantity, byQuantity, MAX_FORECAST_HOURS, type Quantity } from "./quantities.ts";
import { Regression } from "./regression.ts";
import { COLUMNS, type Series } from "./series.ts";
import { COOL_DOWN_HOURS, type RunFrom, Simulator } from "./simulated.ts";

/** For each hour ahead, from the first. */
export type Curves = ByQuantity<readonly Moments[]>;

export interface ScenarioForecast {
  /** Without the quantities that the model does not record. */
  readonly curves: Curves;
  /** The standard error of its change in the census, averaged over the hours. */
  readonly censusNoise: number;
}

/** Mean absolute errors at the origins of the last weeks. */
export interface Skill {
  readonly error: number;
  /** That of the better baseline. */
  readonly baselineError: number;
  /** The simulation's mean weight in the blend. */
  readonly simulationWeight: number;
}

export const REPLICATIONS = 64;
/** The horizons at which forecasts are scored in brief. */
export const SCORED_HOURS: readonly number[] = [1, 2, 4, 8, 12, 24];
const RECENT_HOURS = 4 * HOURS_A_WEEK;

export class Forecaster {
  readonly simulator: Simulator | undefined;
  private readonly series: Series;
  private readonly slots: Uint8Array;
  private readonly arrivals: ArrivalForecaster;
  /** The methods learn from the origins before `end`, and are tested on those from `recent` on. */
  private readonly recent: number;
  private readonly end: number;
  private readonly baselines: ByQuantity<Baselines>;
  private readonly regression: Regression | undefined;
  private readonly blends: ByQuantity<Blend>;

  constructor(
    private readonly bundle: ForecastBundle,
    readonly seed: number,
  ) {
    const { zone, grid, learned, quantities, variants, coverage } = bundle;
    this.series = Object.fromEntries(COLUMNS.map((name) => [name, unpackNumbers(bundle.series[name] ?? [])])) as Series;
    this.slots = new Uint8Array(grid.length).map((_, hour) => hourOfWeek(localTime(zone, this.instantOf(hour))));
    this.arrivals = new ArrivalForecaster(this.series.arrivals, unpackNumbers(bundle.expected), learned);
    this.end = lastWholeHour(learned) - MAX_FORECAST_HOURS;
    this.recent = Math.max(this.end - RECENT_HOURS, Math.floor(this.end / 2));
    this.baselines = byQuantity(quantities, (quantity) => new Baselines(this.series, quantity, this.slots, this.end));
    const others = quantities.filter((quantity) => quantity !== "arrivals");
    const holidays = unpackNumbers(bundle.holidayFactors);
    this.regression =
      others.length === 0
        ? undefined
        : new Regression(this.series, this.slots, holidays, lastWholeHour(learned), this.recent, this.end);
    this.simulator = variants.length === 0 ? undefined : new Simulator(variants, zone, coverage);
    this.blends = this.learnBlends(others.filter((quantity) => this.simulator?.shows(quantity)));
  }

  instantOf(hour: number): number {
    return this.bundle.grid.first + hour * HOUR;
  }

  forecast(start: Start): { curves: Curves; scenarios: ScenarioForecast[] } {
    const { quantities, hours, variants } = this.bundle;
    const [asItIs, ...changed] = variants.map((_, variant) =>
      (this.simulator as Simulator).simulate(variant, ...this.runFrom(start, hours, 0, REPLICATIONS)),
    );
    const curves = byQuantity(quantities, (quantity) =>
      Array.from({ length: hours }, (_, index) => {
        const statistical = this.statistical(quantity, start.hour, index + 1);
        return this.blends[quantity]?.of(index + 1, statistical, asItIs[quantity][index]) ?? statistical;
      }),
    );
    const shown = quantities.filter((quantity) => this.simulator?.shows(quantity));
    const scenarios = changed.map((own) => {
      const differences = own.meanCensus.map((census, index) => census - asItIs.meanCensus[index]);
      return {
        curves: byQuantity(shown, (quantity) =>
          (curves[quantity] ?? []).map((moments, index) =>
            underScenario(moments, asItIs[quantity][index], own[quantity][index]),
          ),
        ),
        censusNoise: Math.sqrt(variance(differences) / differences.length),
      };
    });
    return { curves, scenarios };
  }

  /** What is usual at that hour of the week, with the holidays. */
  usual(quantity: Quantity, hour: number): number {
    return quantity === "arrivals"
      ? (this.bundle.expected[hour] as number)
      : (this.regression as Regression).usual(quantity, hour);
  }

  baselinesAt(quantity: Quantity, origin: number, ahead: number): [lastValue: number, weekly: number] {
    const baselines = this.baselines[quantity] as Baselines;
    return [baselines.lastValue(origin), baselines.weekly(origin, ahead)];
  }

  /**
   * The statistical forecast is tested at every recent origin, with weights that have not seen it. Its error is then
   * scaled by what the simulation gained in the hindcasts. Undefined if there is nothing to test on.
   */
  skill(quantity: Quantity): Skill | undefined {
    const horizons = SCORED_HOURS.filter((ahead) => ahead <= this.bundle.hours);
    const blend = this.blends[quantity];
    const totals = [0, 0, 0];
    let count = 0;
    for (const ahead of horizons) {
      const gain = Math.sqrt(blend?.at(ahead).gain ?? 1);
      for (let origin = this.recent; origin < this.end; origin++) {
        const own =
          quantity === "arrivals"
            ? this.arrivals.mean(origin, ahead)
            : (this.regression as Regression).heldOutMean(quantity, origin, ahead);
        const errors = [own, ...this.baselinesAt(quantity, origin, ahead)].map((value) =>
          Math.abs(value - this.series[quantity][origin + ahead]),
        );
        if (errors.some(Number.isNaN)) continue;
        for (const [index, error] of errors.entries()) totals[index] += index === 0 ? gain * error : error;
        count++;
      }
    }
    if (count === 0) return undefined;
    const simulationWeight = mean(horizons.map((ahead) => blend?.at(ahead).weight ?? 0));
    return { error: totals[0] / count, baselineError: Math.min(totals[1], totals[2]) / count, simulationWeight };
  }

  private statistical(quantity: Quantity, origin: number, ahead: number): Moments {
    return quantity === "arrivals"
      ? this.arrivals.forecast(origin, ahead)
      : (this.regression as Regression).forecast(quantity, origin, ahead);
  }

  /** Each origin has random numbers of its own, so that the noise of many origins averages out. */
  private runFrom(start: Start, hours: number, first: number, count: number): RunFrom {
    const origin = this.instantOf(start.hour);
    const situation = {
      origin,
      present: unpackPresent(start, origin),
      arrivals: Array.from({ length: hours + COOL_DOWN_HOURS }, (_, index) =>
        this.arrivals.mean(start.hour, index + 1),
      ),
      levelVariance: this.arrivals.levelVariance,
    };
    return [situation, Math.imul(this.seed, 0x9e3779b1) ^ origin, first, count];
  }

  private learnBlends(quantities: readonly Quantity[]): ByQuantity<Blend> {
    const { hours, replications } = HINDCASTS;
    if (!this.simulator || quantities.length === 0) return {};
    const starts = this.bundle.hindcasts;
    const results = this.simulator.simulatePast(
      starts.map((start, index) => this.runFrom(start, hours, index * replications, replications)),
    );
    return byQuantity(quantities, (quantity) => {
      const hindcasts = starts.map((start, run) =>
        results[run][quantity].map((moments, index) => ({
          ahead: index + 1,
          observed: this.series[quantity][start.hour + index + 1],
          statistical: this.statistical(quantity, start.hour, index + 1),
          simulated: moments,
        })),
      );
      return new Blend(quantity, hindcasts);
    });
  }
}
