/** A candidate's fit on one split, laid out for plotting. */
import type { CurveTarget, Outcome } from "@edtwin/sim";
import {
  curveMeans,
  type Interval,
  measureFit,
  momentsOf,
  type Objective,
  sharesOf,
  sum,
  type Tally,
} from "@edtwin/sim";

export interface HistogramFit {
  readonly interval: Interval;
  readonly acuity: number | null;
  readonly outcome?: Outcome;
  readonly visits: number;
  readonly binMinutes: number;
  readonly observed: number[];
  readonly simulated: number[];
  readonly observedMean: number;
  readonly simulatedMean: number;
  readonly distance: number;
  readonly weight: number;
}

export interface CurveFit {
  readonly interval: Interval;
  readonly by: Exclude<CurveTarget["by"], "staffing">;
  readonly outcome?: Outcome;
  readonly area?: CurveTarget["area"];
  readonly queue?: CurveTarget["queue"];
  readonly observed: (number | null)[];
  readonly simulated: (number | null)[];
  readonly distance: number;
  readonly weight: number;
}

export interface SplitFit {
  readonly histograms: HistogramFit[];
  readonly curves: CurveFit[];
  readonly observedShareLeft: number;
  readonly simulatedShareLeft: number;
}

export function describeFit(objective: Objective, observed: Tally, simulated: Tally): SplitFit {
  const fit = measureFit(objective, observed, simulated);
  const means = (curve: Tally["curves"][number]): (number | null)[] =>
    curveMeans(curve).map((mean) => (Number.isNaN(mean) ? null : mean));
  const histograms = objective.histograms.map(({ interval, acuity, outcome, binMinutes, weight }, index) => {
    const [actual, model] = [observed.histograms[index], simulated.histograms[index]];
    return {
      interval,
      acuity: acuity || null,
      outcome,
      visits: sum(actual.counts),
      binMinutes,
      observed: sharesOf(actual.counts),
      simulated: sharesOf(model.counts),
      observedMean: momentsOf(actual).mean,
      simulatedMean: momentsOf(model).mean,
      distance: fit.histograms[index],
      weight,
    };
  });
  return {
    histograms: histograms.filter(({ visits }) => visits > 0),
    curves: objective.curves.flatMap(({ interval, by, outcome, area, queue, weight }, index) =>
      by === "staffing"
        ? []
        : {
            interval,
            by,
            outcome,
            area,
            queue,
            observed: means(observed.curves[index]),
            simulated: means(simulated.curves[index]),
            distance: fit.curves[index],
            weight,
          },
    ),
    observedShareLeft: observed.left / observed.visits,
    simulatedShareLeft: simulated.left / simulated.visits,
  };
}
