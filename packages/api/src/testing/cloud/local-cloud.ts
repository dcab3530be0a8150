/** The deployed stack on loopback: the real bundled functions and SDK clients, with fauxqs and serverless-offline for AWS. */
import { once } from "node:events";
import { cp } from "node:fs/promises";
import { createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { InvokeCommand, LambdaClient } from "@aws-sdk/client-lambda";
import { CreateBucketCommand, S3Client } from "@aws-sdk/client-s3";
import { CreateQueueCommand, GetQueueAttributesCommand, SQSClient } from "@aws-sdk/client-sqs";
import { LIMITS } from "../../cloud/limits.ts";
import { packagePath } from "../../package-root.ts";
import { feed } from "./event-source.ts";
import { functionUrl } from "./function-url.ts";
import { payloadLimits } from "./payload-limits.ts";

const HOST = "127.0.0.1";

export async function listen(server) {
  await once(server.listen(0, HOST), "listening");
  return server.address().port;
}

async function freePort() {
  const server = createServer();
  const port = await listen(server);
  await once(server.close(), "close");
  return port;
}

async function createQueue(sqs, QueueName, visibilitySeconds) {
  const MaximumMessageSize = String(LIMITS.messageBytes);
  const create = async (input) => (await sqs.send(new CreateQueueCommand(input))).QueueUrl;
  const deadLetters = await create({ QueueName: `${QueueName}-dead`, Attributes: { MaximumMessageSize } });
  const { Attributes } = await sqs.send(
    new GetQueueAttributesCommand({ QueueUrl: deadLetters, AttributeNames: ["QueueArn"] }),
  );
  const RedrivePolicy = JSON.stringify({
    deadLetterTargetArn: Attributes.QueueArn,
    maxReceiveCount: LIMITS.maxReceives,
  });
  return create({
    QueueName,
    Attributes: { VisibilityTimeout: String(visibilitySeconds), RedrivePolicy, MaximumMessageSize },
  });
}

/**
 * It enforces the limits that are deployed. `visibilitySeconds` shortens the wait for a failed message to come again.
 * `meddling[name]` may change the batches on their way to that function.
 */
export async function startLocalCloud({
  home,
  databaseUrl,
  leaseSeconds = 20,
  visibilitySeconds = undefined,
  meddling = {},
  log = "fatal",
}) {
  const { buildApp, LambdaServer } = await import(pathToFileURL(packagePath("test", "stand-ins", "index.js")).href);
  const services = buildApp({ logger: false });
  // fauxqs would refuse objects over 11 MB, which S3 takes.
  services.removeContentTypeParser("*");
  services.addContentTypeParser("*", { parseAs: "buffer", bodyLimit: 2 ** 30 }, (_, body, done) => done(null, body));
  const [endpoint, lambdaPort] = [await services.listen({ host: HOST, port: 0 }), await freePort()];
  const lambdaFront = payloadLimits(`http://${HOST}:${lambdaPort}`);
  const shared = {
    AWS_ACCESS_KEY_ID: "dummy",
    AWS_SECRET_ACCESS_KEY: "dummy",
    AWS_SESSION_TOKEN: "",
    AWS_PROFILE: "",
    AWS_REGION: "us-east-1",
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_IGNORE_CONFIGURED_ENDPOINT_URLS: "false",
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: "true",
    AWS_ENDPOINT_URL_S3: endpoint,
    AWS_ENDPOINT_URL_SQS: endpoint,
    AWS_ENDPOINT_URL_LAMBDA: `http://${HOST}:${await listen(lambdaFront)}`,
    EDTWIN_BUCKET: "edtwin",
    EDTWIN_LEASE_SECONDS: String(leaseSeconds),
  };
  const client = {
    endpoint,
    region: shared.AWS_REGION,
    credentials: { accessKeyId: "dummy", secretAccessKey: "dummy" },
  };
  const sqs = new SQSClient({ ...client, useQueueUrlAsEndpoint: false });
  const lambda = new LambdaClient({ ...client, endpoint: shared.AWS_ENDPOINT_URL_LAMBDA, maxAttempts: 1 });
  await new S3Client(client).send(new CreateBucketCommand({ Bucket: shared.EDTWIN_BUCKET }));
  const queues = {
    serverResults: await createQueue(sqs, "serverResults", visibilitySeconds ?? LIMITS.serverResultsVisibilitySeconds),
  };
  for (const [name, { consumer }] of Object.entries(LIMITS.queues))
    queues[name] = await createQueue(
      sqs,
      name,
      visibilitySeconds ?? LIMITS.visibilityFactor * LIMITS.seconds[consumer],
    );

  // A copy, with no node_modules above it.
  const servicePath = join(home, "functions");
  await cp(packagePath("dist", "functions"), servicePath, { recursive: true });
  const provider = {
    region: shared.AWS_REGION,
    runtime: "nodejs20.x",
    environment: { ...shared, EDTWIN_LOG: log },
  };
  const functions = new LambdaServer(
    { config: { servicePath }, service: { service: "edtwin", provider } },
    { host: HOST, lambdaPort, terminateIdleLambdaTime: 600 },
  );
  const inside = {
    DATABASE_URL: databaseUrl,
    EDTWIN_REQUEST_QUEUE: queues.requests,
    EDTWIN_RESULT_QUEUE: queues.results,
    EDTWIN_IMPORT_QUEUE: queues.imports,
    EDTWIN_WEBHOOK_QUEUE: queues.webhooks,
    EDTWIN_SIGN_ON_RELAY: "signOnRelay",
  };
  const outside = {
    evaluator: {},
    signOnRelay: {},
    webhookSender: { EDTWIN_WEBHOOK_OUTCOME_QUEUE: queues.webhookOutcomes },
  };
  functions.create(
    Object.entries(LIMITS.seconds).map(([name, timeout]) => ({
      functionKey: name,
      functionDefinition: { name, timeout, handler: `${name}/index.handler`, environment: outside[name] ?? inside },
    })),
  );
  await functions.start();
  const invoke = async (FunctionName, event) => {
    const { Payload, FunctionError } = await lambda.send(
      new InvokeCommand({ FunctionName, Payload: JSON.stringify(event) }),
    );
    const answer = JSON.parse(Payload.transformToString());
    if (FunctionError) throw new Error(`${FunctionName}: ${answer.errorMessage}`);
    return answer;
  };
  await invoke("admin", { action: "migrate" });
  const { apiKey: operatorKey } = await invoke("admin", { action: "operatorKey" });

  const closing = new AbortController();
  const { signal } = closing;
  const source = (name, queueUrl, batchSize) =>
    feed({
      sqs,
      queueUrl,
      batchSize,
      signal,
      invoke: (event) => invoke(name, event),
      meddle: (records) => meddling[name]?.(records) ?? records,
    });
  const sweep = async () => {
    while (!signal.aborted)
      await sleep(500 * leaseSeconds, undefined, { signal })
        .then(() => Promise.all([invoke("sweeper", {}), invoke("upkeep", {})]))
        .catch(() => {});
  };
  const loops = [
    // One consumer of each queue, and a second evaluator.
    ...[...Object.keys(LIMITS.queues), "requests"].map((name) =>
      source(LIMITS.queues[name].consumer, queues[name], LIMITS.queues[name].batchSize),
    ),
    sweep(),
  ];
  const front = functionUrl((event) => invoke("api", event));
  return {
    url: `http://${HOST}:${await listen(front)}/graphql`,
    operatorKey,
    sqs,
    queues,
    invoke,
    /** For a process that uses the evaluators with a database of its own. */
    serverEnvironment: {
      ...shared,
      EDTWIN_EVALUATOR: "evaluator",
      EDTWIN_CONCURRENCY: "2",
      EDTWIN_REQUEST_QUEUE: queues.requests,
      EDTWIN_RESULT_QUEUE: queues.serverResults,
    },
    /** Ends the threads of all functions, whatever they are doing. */
    killFunctions: () => functions.cleanup(),
    async close() {
      closing.abort();
      for (const server of [front, lambdaFront]) server.close().closeAllConnections();
      await functions.stop(100);
      await Promise.all([...loops, services.close()]);
    },
  };
}
