import { InputError } from "@edtwin/sim";
import { type BacktestRequest, MAX_FORECAST_HOURS, type Quantity } from "@edtwin/twin";
import { checkName, within } from "../errors.ts";
import { type ForecastRunRequest, startForecastRun } from "../services/forecasts.ts";
import { builder, HEAVY } from "./builder.ts";
import { BACKTEST, BacktestType, HOURLY_FORECAST, HourlyForecastType } from "./forecasts.ts";
import { QuantityEnum } from "./outlook.ts";

const DEFAULT_HOURS = 24;
const DEFAULT_EVERY_HOURS = 6;
const MAX_CHANGES = 20;

const LevelInput = builder.inputType("ForecastLevelInput", {
  fields: (t) => ({ quantity: t.field({ type: QuantityEnum, required: true }), level: t.float({ required: true }) }),
});

const ScenarioInput = builder.inputType("ForecastScenarioInput", {
  fields: (t) => ({
    name: t.string(),
    changes: t.stringList({
      required: true,
      description:
        'Those of a comparison, which apply from the origin on, or "boarders-5" for five who leave in the next hour.',
    }),
  }),
});

type Fields = Parameters<Parameters<typeof builder.inputType>[1]["fields"]>[0];
const commonFields = (t: Fields) => ({
  datasetId: t.id({ description: "The visits. The default is the department's, or else the calibration's." }),
  departmentId: t.id({
    description: "Gives the visits, and the defaults of the calibration, the holidays and the levels.",
  }),
  runId: t.id({ description: "A finished calibration. ARRIVALS of a dataset need none." }),
  hours: t.int({ description: `At most ${MAX_FORECAST_HOURS}. The default is ${DEFAULT_HOURS}.` }),
  quantities: t.field({ type: [QuantityEnum], description: "The default is all that the visits can show." }),
  holidays: t.string({ description: "The region whose public holidays apply, such as GB-WLS." }),
  seed: t.int({ description: "The default is 1." }),
  maxCost: t.float({ description: "It is refused if it could cost more." }),
});

const ForecastInput = builder.inputType("HourlyForecastInput", {
  fields: (t) => ({
    ...commonFields(t),
    at: t.string({
      description:
        "The origin, in ISO 8601. Without an offset it is on the department's clock. The default is the end of the visits.",
    }),
    levels: t.field({ type: [LevelInput], description: "Their chance of being passed is given in `outlook.levels`." }),
    scenarios: t.field({ type: [ScenarioInput] }),
    levers: t.boolean({
      description: "Adds what a manager could do now: a doctor for eight hours, boarders who leave, and beds.",
    }),
  }),
});

const BacktestInput = builder.inputType("BacktestInput", {
  fields: (t) => ({
    ...commonFields(t),
    from: t.string({ required: true, description: "A date. The first origin is the midnight that starts it." }),
    to: t.string({ required: true, description: "The last date with an origin." }),
    everyHours: t.int({ description: `The default is ${DEFAULT_EVERY_HOURS}.` }),
  }),
});

type CommonInput = Omit<typeof BacktestInput.$inferInput, "from" | "to" | "everyHours">;

function optionsOf({ hours, quantities, seed }: CommonInput): Pick<BacktestRequest, "hours" | "quantities" | "seed"> {
  if (quantities?.length === 0) throw new InputError("Name at least one quantity, or leave the list out.");
  return {
    hours: within("number of hours", hours, 1, MAX_FORECAST_HOURS) ?? DEFAULT_HOURS,
    quantities: (quantities ?? undefined) as Quantity[] | undefined,
    seed: within("seed", seed, 0, 2 ** 31 - 1) ?? 1,
  };
}

function requestOf(input: CommonInput, question: ForecastRunRequest["question"]): ForecastRunRequest {
  const [datasetId, departmentId, runId, holidays] = [
    input.datasetId,
    input.departmentId,
    input.runId,
    input.holidays,
  ].map((text) => text ?? undefined);
  return { datasetId, departmentId, runId, holidays, maxCost: within("maxCost", input.maxCost, 0, 1e12), question };
}

builder.mutationField("startHourlyForecast", (t) =>
  t.field({
    type: HourlyForecastType,
    description: "Returns once the forecast has begun. Poll `hourlyForecast`.",
    extensions: HEAVY,
    args: {
      input: t.arg({ type: ForecastInput, required: true }),
      idempotencyKey: t.arg.string({ description: "As for startCalibration." }),
    },
    resolve(_, { input, idempotencyKey }, { scope }) {
      const request = requestOf(input, {
        ...optionsOf(input),
        kind: "FORECAST",
        at: input.at ?? undefined,
        levels: Object.fromEntries(
          (input.levels ?? []).map(({ quantity, level }) => [quantity, within("level", level, 0, 100_000)]),
        ),
        scenarios: (input.scenarios ?? []).map(({ name, changes }) => {
          within("number of a scenario's changes", changes.length, 0, MAX_CHANGES);
          return { name: typeof name === "string" ? checkName(name) : undefined, changes };
        }),
        levers: input.levers || undefined,
      });
      return startForecastRun(scope, HOURLY_FORECAST, "startHourlyForecast", request, idempotencyKey ?? undefined);
    },
  }),
);

builder.mutationField("startBacktest", (t) =>
  t.field({
    type: BacktestType,
    description: "Returns once the backtest has begun. Poll `backtest`.",
    extensions: HEAVY,
    args: {
      input: t.arg({ type: BacktestInput, required: true }),
      idempotencyKey: t.arg.string({ description: "As for startCalibration." }),
    },
    resolve(_, { input, idempotencyKey }, { scope }) {
      const request = requestOf(input, {
        ...optionsOf(input),
        kind: "BACKTEST",
        period: { from: input.from, to: input.to },
        everyHours: within("hours between origins", input.everyHours, 1, 8784) ?? DEFAULT_EVERY_HOURS,
      });
      return startForecastRun(scope, BACKTEST, "startBacktest", request, idempotencyKey ?? undefined);
    },
  }),
);
