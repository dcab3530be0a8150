export type { BedForecast } from "./beds/band.ts";
export { type BedFit, describeBeds } from "./beds/fit.ts";
export { type Forecast, makeForecast } from "./beds/forecast.ts";
export { type AnyEvaluator, evaluatorOf, type KeepBundle } from "./bundles.ts";
export type { CandidateResult, ParameterTrust } from "./calibration/candidates.ts";
export { type CurveFit, describeFit, type HistogramFit, type SplitFit } from "./calibration/fit.ts";
export type { DateRange } from "./calibration/periods.ts";
export type { Prepared } from "./calibration/prepare.ts";
export { type DatasetFacts, prepareForDataset, type StatedOptions } from "./calibration/prepare-dataset.ts";
export type { CalibrationProgress, SearchProgress } from "./calibration/progress.ts";
export {
  type CalibrationSetup,
  type SplitSetup,
  seedsOf,
  type VisitCalibrationSetup,
  valuesAt,
  withCap,
} from "./calibration/setup.ts";
export { shareDone } from "./calibration/share-done.ts";
export { validationBundle } from "./calibration/validation-bundle.ts";
export type { VerdictBasis } from "./calibration/verdict.ts";
export { VERDICT_LEVELS, type Verdict } from "./calibration/verdict.ts";
export {
  type CurrentModel,
  changesOn,
  checkDrift,
  DRIFT_STATES,
  type DriftEpisode,
  type DriftReport,
  type MeasureDrift,
} from "./drift/check.ts";
export { type Contest, holdContest, type Standing } from "./drift/contest.ts";
export { DRIFT_MEASURES, type DriftMeasure } from "./drift/measures.ts";
export {
  chooseRecalibrationDays,
  LEAST_SCHEDULE_DAYS,
  type RecalibrationDays,
  type RecalibrationPolicy,
  reasonToRecalibrate,
  type TooFewDays,
} from "./drift/recalibration.ts";
export { lastWholeDay, type SeenDays, seenDays, YEAR_DAYS } from "./drift/watched-days.ts";
export { amountInWords, MEASURE_LABELS } from "./drift/words.ts";
export { FACT_NAMES, type Facts, parseFacts, type StatedFacts } from "./facts.ts";
export { FORECAST_HEADER, forecastLines, unobserved } from "./forecast/csv.ts";
export { chanceAbove, type Moments, QUANTILE_SHARES, quantilesOf } from "./forecast/distribution.ts";
export type { BacktestScores, ForecastEvaluation, ForecastFindings } from "./forecast/evaluation.ts";
export { type Curves, SCORED_HOURS, type Skill } from "./forecast/forecaster.ts";
export { knownAt } from "./forecast/known.ts";
export {
  forecastHeadline,
  hourText,
  type LevelOutlook,
  levelOutlooks,
  missingNotes,
  QUANTITY_LABELS,
  type ScenarioEffect,
  scenarioEffect,
  skillNotes,
} from "./forecast/outlook.ts";
export { prepareForecast } from "./forecast/prepare.ts";
export { prepareBacktest } from "./forecast/prepare-backtest.ts";
export { type Counts, PRESENCE_MINUTES } from "./forecast/present.ts";
export { type ByQuantity, MAX_FORECAST_HOURS, QUANTITIES, type Quantity } from "./forecast/quantities.ts";
export {
  type BacktestRequest,
  type Calibrated,
  type ForecastInput,
  type ForecastRequest,
  isArrivalsOnly,
} from "./forecast/request.ts";
export { type ForecastResult, forecastAtOnce } from "./forecast/result.ts";
export { addScores, meanScore, pinballLoss, type Score, type ScoreSums, scoreOne } from "./forecast/scores.ts";
export type { ForecastProgress } from "./forecast/setup.ts";
export { type BacktestSetup, type ForecastSetup, forecastQuote, type ScenarioOutline } from "./forecast/setup.ts";
export {
  addTrackRecords,
  type Issued,
  SETTLED_MINUTES,
  scoreIssued,
  trackRecordHeadline,
} from "./forecast/track-record.ts";
export { CALIBRATION_KINDS, procedureFor, type RunSetup, STUDY_KINDS } from "./kinds.ts";
export type { Advice, RankedLever } from "./levers/advice.ts";
export { NOT_EXPLAINED, type TimeShare } from "./levers/time-use.ts";
export { CROWDING_RESPONSES, LEVER_KINDS, type LeverTrust, TRUST_LEVELS } from "./levers/trust.ts";
export { type Headcount, type Occupancy, occupancyAt, STAGES, type StageCount } from "./live/occupancy.ts";
export { SYNTHETIC_MODEL, syntheticVisits } from "./live/synthetic.ts";
export { arrivalsByHour } from "./observed/arrivals.ts";
export { type ArrivalPattern, arrivalPattern } from "./observed/pattern.ts";
export { type Outline, outlineOf, type ResourceOutline, STEP_KINDS, type StepOutline } from "./outline.ts";
export {
  checkIndicatorSettings,
  type IndicatorDefinition,
  type IndicatorSettings,
  indicatorsOf,
  isHigherBetter,
  isShare,
  meetsTarget,
  type OwnIndicator,
} from "./performance/definitions.ts";
export type { OmittedIndicator } from "./performance/omitted.ts";
export {
  type ObservedIndicator,
  observedPerformance,
  type Performance,
  type PerformanceRequest,
} from "./performance/performance.ts";
export { INDICATOR_SET_IDS, INDICATOR_SETS, type IndicatorSetId } from "./performance/sets.ts";
export { PATIENT_GROUPS, type Stage, type StayByStage } from "./performance/stages.ts";
export { DIRECTIONS, type RecentChange, TREND_STEPS } from "./performance/trend.ts";
export type { WeekMap } from "./performance/week.ts";
export { type Prices, priceOf, type Quote } from "./prices.ts";
export type { Procedure, RunState, Wanted } from "./procedure.ts";
export { readCalibrationSetup } from "./stored/calibration-setup.ts";
export { readCandidates } from "./stored/candidates.ts";
export {
  readBacktestProgress,
  readBacktestRows,
  readBacktestSetup,
  readForecastProgress,
  readForecastResult,
  readForecastSetup,
} from "./stored/forecasts.ts";
export { readCalibrationProgress, readComparisonProgress, readRosterProgress } from "./stored/progress.ts";
export { readSetup } from "./stored/setup.ts";
export { readStudySetup } from "./stored/study-setup.ts";
export { type Change, parseChange } from "./studies/change-text.ts";
export { changedModel } from "./studies/changes.ts";
export { type ComparisonFindings, comparison, isPrecise } from "./studies/comparison.ts";
export { type Effect, type IndicatorEffect, isDistinct, type Outlook } from "./studies/effects.ts";
export { type PlayRequest, playScenario } from "./studies/play-scenario.ts";
export { prepareStudy } from "./studies/prepare.ts";
export { QUICK_EFFORTS, type QuickComparison, quickComparison } from "./studies/quick-comparison.ts";
export type { StudyInput } from "./studies/request.ts";
export { type Confirmed, type RosterFindings, rosterSearch } from "./studies/roster.ts";
export {
  type AllowedShift,
  type ComparisonSetup,
  type RosterSetup,
  type StudySetup,
  studyQuote,
  type Variant,
} from "./studies/setup.ts";
export { furthestHour } from "./studies/shifts.ts";
export type { StudyProgress } from "./studies/study.ts";
export {
  bottleneckText,
  engineNotes,
  indicatorLabel,
  rosterHeadline,
  saturationNotes,
  scenarioHeadline,
  UNITS,
  unitOf,
} from "./studies/words.ts";
