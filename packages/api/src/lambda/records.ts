import type { SQSBatchResponse, SQSRecord } from "aws-lambda";
import type { Log } from "../log.ts";

/** Handles a batch's messages a group at a time. Only the messages of a group that throws go back to the queue. */
export async function eachGroup(
  groups: readonly (readonly SQSRecord[])[],
  log: Log,
  work: (bodies: string[]) => Promise<void>,
): Promise<SQSBatchResponse> {
  const failed: SQSRecord[] = [];
  for (const records of groups) {
    await work(records.map(({ body }) => body)).catch((error) => {
      log.error({ err: error }, "A message failed, and goes back to its queue.");
      failed.push(...records);
    });
  }
  return { batchItemFailures: failed.map(({ messageId }) => ({ itemIdentifier: messageId })) };
}

export function eachRecord(
  records: readonly SQSRecord[],
  log: Log,
  work: (body: string) => Promise<void>,
): Promise<SQSBatchResponse> {
  return eachGroup(
    records.map((record) => [record]),
    log,
    ([body]) => work(body),
  );
}
