import { toCoordinate, toValue } from "@edtwin/optimizer";
import type { Parameter, ParameterValues } from "@edtwin/sim";

/**
 * The ensemble is found for the best candidate, and each member lies around some `optimum`. Another candidate gets the
 * same members, each as far from its `own` values.
 */
export function movedMember(
  parameters: readonly Parameter[],
  member: ParameterValues,
  optimum: ParameterValues,
  own: ParameterValues,
): ParameterValues {
  const differing = parameters.filter(({ name }) => own[name] !== optimum[name]);
  const moved = differing.map((parameter) => {
    const at = (values: ParameterValues): number => toCoordinate(parameter, values[parameter.name]);
    return [parameter.name, toValue(parameter, Math.min(1, Math.max(0, at(member) + at(own) - at(optimum))))];
  });
  return { ...member, ...Object.fromEntries(moved) };
}
