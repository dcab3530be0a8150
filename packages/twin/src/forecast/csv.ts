/** forecast.csv. */
import { round } from "@edtwin/sim";
import { QUANTILE_SHARES, quantilesOf } from "./distribution.ts";
import type { BacktestOrigin } from "./evaluation.ts";
import type { Curves } from "./forecaster.ts";
import { byQuantity, QUANTITIES } from "./quantities.ts";

const QUANTILE_NAMES = QUANTILE_SHARES.map((share) => `p${String(Math.round(100 * share)).padStart(2, "0")}`);
export const FORECAST_HEADER = `origin,hoursAhead,quantity,mean,${QUANTILE_NAMES.join(",")},observed\n`;

const cell = (value: number | null): number | string =>
  value === null ? "" : round(Math.round(1000 * value) / 1000, 6);

/** A forecast as a backtest's origin of which nothing has happened yet. */
export function unobserved(origin: number, curves: Curves): BacktestOrigin {
  const quantities = QUANTITIES.filter((quantity) => curves[quantity]);
  return {
    origin,
    hours: byQuantity(
      quantities,
      (quantity) => curves[quantity]?.map(({ mean, variance }) => [mean, variance, null] as const) ?? [],
    ),
  };
}

/** By hour ahead, and then by quantity. */
export function forecastLines({ origin, hours }: BacktestOrigin, writeInstant: (instant: number) => string): string {
  const start = writeInstant(origin);
  const [first = []] = Object.values(hours);
  const lines = first.flatMap((_, index) =>
    QUANTITIES.flatMap((quantity) => {
      if (!hours[quantity]) return [];
      const [mean, variance, observed] = hours[quantity][index];
      return `${start},${index + 1},${quantity},${[mean, ...quantilesOf(quantity, { mean, variance }), observed].map(cell)}\n`;
    }),
  );
  return lines.join("");
}
