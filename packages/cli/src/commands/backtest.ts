import { figure, graphql, percent, type ResultOf, request } from "@edtwin/web";
import type { DateRange } from "../arguments.ts";
import { fromEnum } from "../enums.ts";
import { commonInput, type ForecastOptions, saveCsv } from "../forecast-input.ts";
import { withClient } from "../session.ts";
import { print, printJson, say, table } from "../terminal.ts";
import { awaitFinish } from "../watch-run.ts";

const START = graphql("mutation ($input: BacktestInput!) { startBacktest(input: $input) { id notes } }");
const CANCEL = graphql("mutation ($id: ID!) { cancelBacktest(id: $id) { id } }");
const POLL = graphql("query ($id: ID!) { backtest(id: $id) { status error { message isInput } origins originsDone } }");
const RESULT = graphql(`query ($id: ID!) { backtest(id: $id) {
  id runId from to everyHours hours seed origins notes csvUrl usage { simulatedPatients }
  scores {
    quantity label
    overall { count error bias pinball shareWithin50 shareWithin90 lastValueError weeklyError relativeError }
    byHoursAhead { count error bias pinball shareWithin50 shareWithin90 lastValueError weeklyError relativeError }
  }
} }`);

type Result = NonNullable<ResultOf<typeof RESULT>["backtest"]>;
type Scores = Result["scores"][number];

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

export function backtest(
  file: string | undefined,
  options: ForecastOptions & { period: DateRange; every?: number },
): Promise<void> {
  return withClient(options, async (client) => {
    const input = { ...(await commonInput(client, file, options)), ...options.period, everyHours: options.every };
    const { id, notes } = (await request(client, START, { input })).startBacktest;
    for (const note of notes) say(note);
    await awaitFinish(
      "backtest",
      async () => (await request(client, POLL, { id })).backtest,
      () => request(client, CANCEL, { id }),
      ({ origins, originsDone }) => [originsDone / origins, `${originsDone} of ${origins} origins`],
    );
    const { runId: run, csvUrl, usage, scores, ...result } = (await request(client, RESULT, { id })).backtest as Result;
    await saveCsv(client, csvUrl, options.out);
    if (!options.json) {
      return print(
        `${result.origins} forecasts, every ${result.everyHours} hours from ${result.from} to ${result.to}. Errors are mean absolute errors.\n` +
          `"Past weeks" is the mean of the same hour in eight weeks, plus a fitted share of the excess at the origin.`,
        ...scores.map(scoreText),
        result.notes.join("\n"),
      );
    }
    const named = scores.map(({ quantity, overall, byHoursAhead }) => ({
      quantity: fromEnum(quantity),
      overall,
      byHoursAhead: byHoursAhead.map((score, index) => ({ hoursAhead: index + 1, ...score })),
    }));
    printJson({ version: 1, run, ...result, ...usage, scores: named });
  });
}
