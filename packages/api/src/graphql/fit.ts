import { CURVE_AXES, INTERVAL_NAMES } from "@edtwin/sim";
import type { CurveFit, HistogramFit, SplitFit } from "@edtwin/twin";
import { builder, enumOf } from "./builder.ts";

const Interval = enumOf("Interval", INTERVAL_NAMES, "The span between two timestamps of a visit.");
const CurveAxis = enumOf("CurveAxis", CURVE_AXES, "What a mean is plotted against.");

const QueueType = builder.objectRef<NonNullable<CurveFit["queue"]>>("CurveQueue").implement({
  fields: (t) => ({
    interval: t.expose("interval", { type: Interval, description: "The queue is the patients who are in it." }),
    thresholds: t.exposeIntList("thresholds", { description: "The longest queue of each group but the last." }),
  }),
});

const HistogramType = builder.objectRef<HistogramFit>("HistogramFit").implement({
  description:
    "The distribution of one interval for one acuity or one outcome. Patients who left without being seen are not in it.",
  fields: (t) => ({
    interval: t.expose("interval", { type: Interval }),
    acuity: t.exposeInt("acuity", { nullable: true }),
    outcome: t.exposeString("outcome", {
      nullable: true,
      description: '"admitted" or "discharged", if it holds only those patients, of every acuity.',
    }),
    visits: t.exposeInt("visits", { description: "How many were observed." }),
    binMinutes: t.exposeFloat("binMinutes"),
    observed: t.exposeFloatList("observed", {
      description: "The share in each bin, from 0 minutes. The last is open-ended.",
    }),
    simulated: t.exposeFloatList("simulated"),
    observedMean: t.exposeFloat("observedMean", { description: "In minutes." }),
    simulatedMean: t.exposeFloat("simulatedMean"),
    distance: t.exposeFloat("distance", {
      description: "By the run's measure: by default the Jensen-Shannon divergence, from 0 to 1.",
    }),
    weight: t.exposeFloat("weight", { description: "The distance's factor in the fitness." }),
  }),
});

const gaps = { list: false, items: true } as const;

const CurveType = builder.objectRef<CurveFit>("CurveFit").implement({
  description:
    "An interval's mean in minutes: for each hour of arrival, for each fifth of the hours from quiet to busy, or by the queue at its start. By CENSUS, the mean number of patients in it for each hour.",
  fields: (t) => ({
    interval: t.expose("interval", { type: Interval }),
    by: t.expose("by", { type: CurveAxis }),
    outcome: t.exposeString("outcome", {
      nullable: true,
      description: '"discharged", if it counts only those patients.',
    }),
    area: t.exposeString("area", { nullable: true, description: "If it counts only the patients of one." }),
    queue: t.expose("queue", { type: QueueType, nullable: true }),
    observed: t.field({ type: ["Float"], nullable: gaps, resolve: (curve) => curve.observed }),
    simulated: t.field({ type: ["Float"], nullable: gaps, resolve: (curve) => curve.simulated }),
    distance: t.exposeFloat("distance"),
    weight: t.exposeFloat("weight"),
  }),
});

export const FitType = builder.objectRef<SplitFit>("Fit").implement({
  description: "Observed against simulated, ready to plot.",
  fields: (t) => ({
    histograms: t.expose("histograms", { type: [HistogramType] }),
    curves: t.expose("curves", { type: [CurveType] }),
    observedShareLeft: t.exposeFloat("observedShareLeft", { description: "Left without being seen." }),
    simulatedShareLeft: t.exposeFloat("simulatedShareLeft"),
  }),
});
