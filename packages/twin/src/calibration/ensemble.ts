import { toCoordinate, toValue } from "@edtwin/optimizer";
import type { Parameter, ParameterValues } from "@edtwin/sim";

/** The ensemble is found around the best candidate. Another candidate gets the same spread around its own values. */
export function movedEnsemble(
  parameters: readonly Parameter[],
  ensemble: readonly ParameterValues[],
  best: ParameterValues,
  own: ParameterValues,
): ParameterValues[] {
  const differing = parameters.filter(({ name }) => own[name] !== best[name]);
  return ensemble.map((member) => {
    const moved = differing.map((parameter) => {
      const at = (values: ParameterValues): number => toCoordinate(parameter, values[parameter.name]);
      return [parameter.name, toValue(parameter, Math.min(1, Math.max(0, at(member) + at(own) - at(best))))];
    });
    return { ...member, ...Object.fromEntries(moved) };
  });
}
