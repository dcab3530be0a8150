/** Draws durations. Each is the quantile of one random number, which makes it continuous in its parameters. */
import { Family, Fault, MAX_SHAPE, MIN_SHAPE, NONE } from "../src/portable/instructions";
import { normalQuantile, triangularQuantile } from "../src/portable/quantiles";
import { unitGamma } from "./gamma-table";
import { fail } from "./host";
import { Adjustment, Duration, durations, numbers } from "./program";
import { fraction, unitExponential } from "./random";
import { Thread } from "./thread";
import { lookUp, valueFor } from "./values";
import { nearestInt } from "./whole";

/** A duration is cut to about 20 years, far beyond the end of any run, so that every time fits the calendar. */
const LONGEST_MINUTES: f64 = 1e7;

/** As `drawMinutes`, for a step. A scored patient's minutes are added to the step's total. */
export function drawWork(index: i32, thread: Thread): f64 {
  const duration = durations[index];
  const minutes = duration.isPlainExponential
    ? limited(lookUp(duration.a, thread) * unitExponential(thread.patient.draw(duration.draw)), index)
    : drawMinutes(index, thread);
  if (thread.patient.scored) duration.scoredMinutes += minutes;
  return minutes;
}

export function drawMinutes(index: i32, thread: Thread): f64 {
  const duration = durations[index];
  let minutes = valueFor(duration.a, thread);
  if (duration.family !== Family.Fixed) minutes = drawShaped(duration, minutes, thread);
  if (duration.adjustment) minutes = adjust(duration.adjustment as Adjustment, minutes, thread);
  return limited(minutes, index);
}

function limited(minutes: f64, duration: i32): f64 {
  // As unsigned integers, NaN and the negative numbers lie above all others, so one comparison clears the usual case.
  if (reinterpret<u64>(minutes) <= reinterpret<u64>(LONGEST_MINUTES)) return minutes;
  if (minutes < 0 || !isFinite(minutes)) fail(Fault.Duration, duration, minutes);
  return min(minutes, LONGEST_MINUTES);
}

/** The column of a recorded interval holds NONE for a patient who has none. */
function adjust(adjustment: Adjustment, drawn: f64, thread: Thread): f64 {
  const recorded = adjustment.recordedColumn === NONE ? f64(NONE) : thread.patient.values[adjustment.recordedColumn];
  const scaled = (recorded >= 0 ? recorded : drawn) * valueFor(adjustment.factor, thread);
  return min(max(0.0, scaled + valueFor(adjustment.offset, thread)), valueFor(adjustment.max, thread));
}

function drawShaped(duration: Duration, a: f64, thread: Thread): f64 {
  const b = valueFor(duration.b, thread);
  const bits = thread.patient.draw(duration.draw);
  // The share of durations that are longer, as for the exponential: changing a family keeps who is quick and slow.
  const above = fraction(bits);
  switch (duration.family) {
    case Family.Exponential:
      return a * unitExponential(bits);
    case Family.Weibull:
      return a * Math.exp(Math.log(unitExponential(bits)) / b);
    case Family.Gamma:
      return b >= MIN_SHAPE && b <= MAX_SHAPE ? a * unitGamma(bits, b) : NaN;
    case Family.Lognormal:
      return a * Math.exp(-b * normalQuantile(above));
    case Family.Normal:
      return max(0.0, a - b * normalQuantile(above));
    case Family.Empirical:
      return a * duration.shares!.quantile(~bits, numbers, nearestInt(b));
    case Family.Uniform:
      return b - above * (b - a);
    default:
      return triangularQuantile(1 - above, a, b, valueFor(duration.c, thread));
  }
}
