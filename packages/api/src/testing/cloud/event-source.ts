import { DeleteMessageCommand, ReceiveMessageCommand } from "@aws-sdk/client-sqs";
import { jsonBytes, LIMITS } from "../../cloud/limits.ts";
import { inGroups } from "../../cloud/queues.ts";

/**
 * Lambda's event source mapping, which the stand-ins lack. Messages stay in the queue unless the function succeeds.
 * `meddle` may change each batch on its way.
 */
export async function feed({ sqs, queueUrl, batchSize, invoke, meddle, signal }) {
  while (!signal.aborted) {
    try {
      const receive = new ReceiveMessageCommand({
        QueueUrl: queueUrl,
        MaxNumberOfMessages: batchSize,
        WaitTimeSeconds: 1,
      });
      const { Messages = [] } = await sqs.send(receive, { abortSignal: signal });
      if (Messages.length === 0) continue;
      const Records = await meddle(Messages.map(({ MessageId, Body }) => ({ messageId: MessageId, body: Body })));
      const batchItemFailures = [];
      // Lambda ends a batch before its event grows too large.
      for (const part of inGroups(Records, jsonBytes, LIMITS.payloadBytes - 100, Records.length))
        batchItemFailures.push(...(await invoke({ Records: part })).batchItemFailures);
      for (const { MessageId, ReceiptHandle } of Messages) {
        if (batchItemFailures.some(({ itemIdentifier }) => itemIdentifier === MessageId)) continue;
        await sqs.send(new DeleteMessageCommand({ QueueUrl: queueUrl, ReceiptHandle }));
      }
    } catch {
      // The batch comes again after the queue's visibility timeout.
    }
  }
}
