import { OBSERVED, SIMULATED } from "../charts.ts";
import type { Effect } from "../study.ts";
import { type Html, html } from "./html.ts";

/** Draws each effect on one scale: its interval as a bar, its value as a dot, and no change as a line. */
export function effectBars(effects: readonly Pick<Effect, "low" | "difference" | "high" | "isDistinct">[]): Html[] {
  const known = [0, ...effects.flatMap(({ low, difference, high }) => [low ?? 0, difference, high ?? 0])];
  const [least, most] = [Math.min(...known), Math.max(...known)];
  const at = (minutes: number): string => `${(6 + (88 * (minutes - least)) / (most - least || 1)).toFixed(1)}%`;
  return effects.map(({ low, difference, high, isDistinct }) => {
    const [from, to] = [low === null ? "0%" : at(low), high === null ? "100%" : at(high)];
    return html`<svg class="effect" aria-hidden="true">
<line x1="${from}" x2="${to}" y1="50%" y2="50%" stroke="${OBSERVED}" stroke-width="10"/>
<line x1="${at(0)}" x2="${at(0)}" y1="0" y2="100%" stroke="currentColor"/>
<circle cx="${at(difference)}" cy="50%" r="5" fill="${isDistinct ? SIMULATED : "white"}" stroke="${SIMULATED}" stroke-width="2"/></svg>`;
  });
}
