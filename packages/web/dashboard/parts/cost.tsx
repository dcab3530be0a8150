/** What something would cost, where the operator has set prices. Elsewhere these show nothing, and ask nothing. */
import type { ReactNode } from "react";
import { graphql, type SchemaType } from "../../src/graphql.ts";
import { useAnswer } from "../api/hooks.ts";
import { useSession } from "../api/session.ts";
import { ESTIMATE_STUDY } from "../api/studies.ts";

const ESTIMATE_CALIBRATION = graphql(
  "query ($input: CalibrationInput!) { estimateCalibration(input: $input) { cost } }",
);

export const money = (amount: number, currency: string): string => `${amount.toFixed(2)} ${currency}`;

const sentence = (cost?: number, currency?: string): ReactNode =>
  cost !== undefined && currency && `It costs at most ${money(cost, currency)}.`;

export function StudyCost({ input }: { input: SchemaType<"StudyInput"> }): ReactNode {
  const { currency } = useSession();
  const { data } = useAnswer(ESTIMATE_STUDY, currency ? { input } : undefined, { fixedBy: "prices" });
  return sentence(data?.estimateStudy.cost, currency);
}

export function CalibrationCost({ input }: { input: SchemaType<"CalibrationInput"> }): ReactNode {
  const { currency } = useSession();
  const { data } = useAnswer(ESTIMATE_CALIBRATION, currency ? { input } : undefined, { fixedBy: "prices" });
  return sentence(data?.estimateCalibration.cost, currency);
}
