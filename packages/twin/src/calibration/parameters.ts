import type { Dimension, Point } from "@edtwin/optimizer";
import { typicalPoint } from "@edtwin/optimizer";
import {
  bindParameters,
  checkModel,
  InputError,
  isFree,
  type Model,
  type Parameter,
  type ParameterValues,
} from "@edtwin/sim";

/** Those that are left to calibrate, in a model that has been checked. */
export function freeParameters(model: Model, fixed: ParameterValues): Parameter[] {
  bindParameters(model.parameters, fixed);
  const parameters = model.parameters.filter((parameter) => isFree(parameter) && !Object.hasOwn(fixed, parameter.name));
  if (parameters.length === 0) {
    throw new InputError(
      `${model.fileName} has nothing to calibrate. Give a parameter bounds: { typical: 10, min: 5, max: 20 }.`,
    );
  }
  checkModel(model, fixed);
  return parameters;
}

/** A search starts from the model's own values, which are the calibrated ones if it has been calibrated before. */
export function spaceOf(parameters: readonly Parameter[]): Dimension[] {
  return parameters.map(({ min, max, value, integer, scale }) => ({ min, max, typical: value, integer, scale }));
}

/** The starting point of each structure. Those that differ only in parameters that the user has fixed are one. */
export function guessesFor(parameters: readonly Parameter[], structures: readonly ParameterValues[]): Point[] {
  const points = structures.map((values) =>
    typicalPoint(
      spaceOf(parameters.map((parameter) => ({ ...parameter, value: values[parameter.name] ?? parameter.value }))),
    ),
  );
  return [...new Map(points.map((point) => [String(point), point])).values()];
}

/** Those of the values for which the model has a parameter. */
export function valuesWithin({ parameters }: Model, values: ParameterValues): ParameterValues {
  return Object.fromEntries(Object.entries(values).filter(([name]) => parameters.some((own) => own.name === name)));
}
