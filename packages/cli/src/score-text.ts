/** Forecasts' scores, of a backtest or of a department's track record. */
import { figure, graphql, percent, type ResultOf } from "@edtwin/web";
import { fromEnum } from "./enums.ts";
import { table } from "./terminal.ts";

export const SCORES = graphql(`fragment Scores on BacktestScores {
  quantity label
  overall { count error bias pinball shareWithin50 shareWithin90 lastValueError weeklyError relativeError }
  byHoursAhead { count error bias pinball shareWithin50 shareWithin90 lastValueError weeklyError relativeError }
}`);

type Scores = ResultOf<typeof SCORES>;

const SHOWN_HOURS = [1, 2, 4, 8, 12, 24, 48];

function scoreText({ label, overall, byHoursAhead }: Scores): string {
  const { relativeError } = overall;
  if (relativeError === null) return `== ${label}\nNothing could be compared with the baselines.`;
  const row = (name: string, score: Scores["overall"]): string[] => [
    name,
    ...[score.error, score.lastValueError, score.weeklyError, score.bias].map(figure),
    ...[score.shareWithin50, score.shareWithin90].map(percent),
  ];
  const rows = SHOWN_HOURS.filter((ahead) => ahead <= byHoursAhead.length).map((ahead) =>
    row(String(ahead), byHoursAhead[ahead - 1]),
  );
  const headings = [
    "Hours ahead",
    ">Error",
    ">Last value",
    ">Past weeks",
    ">Bias",
    ">In the 50% band",
    ">In the 90% band",
  ];
  const verdict = `${relativeError < 1 ? "It has beaten both baselines" : "It has not beaten the baseline"}: its error is ${relativeError.toFixed(2)} of the better one's.`;
  return [`== ${label}`, verdict, table(headings, [...rows, row("Up to 24", overall)])].join("\n");
}

export function scoresText(scores: readonly Scores[]): string[] {
  const legend =
    "Errors are mean absolute errors.\n" +
    `"Past weeks" is the mean of the same hour in eight weeks, plus a fitted share of the excess at the origin.`;
  return [legend, ...scores.map(scoreText)];
}

export function scoresJson(scores: readonly Scores[]): object[] {
  return scores.map(({ quantity, overall, byHoursAhead }) => ({
    quantity: fromEnum(quantity),
    overall,
    byHoursAhead: byHoursAhead.map((score, index) => ({ hoursAhead: index + 1, ...score })),
  }));
}
