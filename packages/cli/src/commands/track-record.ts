import { graphql, request } from "@edtwin/web";
import { departmentIdOf } from "../department-id.ts";
import { SCORES, scoresJson, scoresText } from "../score-text.ts";
import { type SessionOptions, withClient } from "../session.ts";
import { print, printJson } from "../terminal.ts";

const RECORD = graphql(
  `query ($id: ID!, $days: Int) { department(id: $id) { trackRecord(days: $days) {
  from to forecasts headline scores { ...Scores } } } }`,
  [SCORES],
);

export async function trackRecord(
  name: string,
  options: SessionOptions & { readonly days?: number; readonly json?: boolean },
): Promise<void> {
  const { department } = await withClient(options, async (client, ownServer) => {
    const id = await departmentIdOf(client, name);
    await ownServer?.keepUp(id);
    return request(client, RECORD, { id, days: options.days });
  });
  const record = department?.trackRecord ?? null;
  if (options.json) return printJson(record && { ...record, scores: scoresJson(record.scores) });
  if (!record)
    return print(
      `No forecast of ${name} has been scored yet. A server issues one each hour, once it has a calibration.`,
    );
  print(
    `${record.forecasts} forecasts, from ${record.from} to ${record.to}. ${record.headline}`,
    ...scoresText(record.scores),
  );
}
