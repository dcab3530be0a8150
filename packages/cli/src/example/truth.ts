/** What is known of synthetic data, to show beside the estimates. */
import type { ParameterValues } from "@edtwin/sim";

export interface Truth {
  readonly parameters?: ParameterValues;
  /** A scenario's effect on the mean stay, in minutes. Undefined if it is not known. */
  effectOf?(changes: readonly string[]): number | undefined;
}
