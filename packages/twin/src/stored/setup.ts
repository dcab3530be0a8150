import { CALIBRATION_KINDS, type RunKind, type RunSetup } from "../kinds.ts";
import { readCalibrationSetup } from "./calibration-setup.ts";
import { readBacktestSetup, readForecastSetup } from "./forecasts.ts";
import { readStudySetup } from "./study-setup.ts";

export function readSetup(kind: RunKind, saved: unknown): RunSetup {
  if (kind === "FORECAST") return readForecastSetup(saved);
  if (kind === "BACKTEST") return readBacktestSetup(saved);
  return CALIBRATION_KINDS.some((own) => own === kind) ? readCalibrationSetup(saved) : readStudySetup(saved);
}
