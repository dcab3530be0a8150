import { graphql, type ResultOf, request } from "@edtwin/web";
import type { DateRange } from "../arguments.ts";
import { commonInput, type ForecastOptions, saveCsv } from "../forecast-input.ts";
import { SCORES, scoresJson, scoresText } from "../score-text.ts";
import { withClient } from "../session.ts";
import { print, printJson, say } from "../terminal.ts";
import { awaitFinish } from "../watch-run.ts";

const START = graphql("mutation ($input: BacktestInput!) { startBacktest(input: $input) { id notes } }");
const CANCEL = graphql("mutation ($id: ID!) { cancelBacktest(id: $id) { id } }");
const POLL = graphql("query ($id: ID!) { backtest(id: $id) { status error { message isInput } origins originsDone } }");
const RESULT = graphql(
  `query ($id: ID!) { backtest(id: $id) {
  id runId from to everyHours hours seed origins notes csvUrl usage { simulatedPatients }
  scores { ...Scores }
} }`,
  [SCORES],
);

type Result = NonNullable<ResultOf<typeof RESULT>["backtest"]>;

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
        `${result.origins} forecasts, every ${result.everyHours} hours from ${result.from} to ${result.to}.`,
        ...scoresText(scores),
        result.notes.join("\n"),
      );
    }
    printJson({ version: 1, run, ...result, ...usage, scores: scoresJson(scores) });
  });
}
