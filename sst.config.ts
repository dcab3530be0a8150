/// <reference path="./.sst/platform/config.d.ts" />
// docs/deployment.md describes this stack. Run `npm run build` first: the functions are bundled into dist/functions.
export default $config({
  app({ stage }) {
    const isProduction = stage === "production";
    return { name: "edtwin", home: "aws", removal: isProduction ? "retain" : "remove", protect: isProduction };
  },

  async run() {
    const isProduction = $app.stage === "production";
    const evaluators = Number(process.env.EDTWIN_CONCURRENCY || 100);
    if (!(Number.isInteger(evaluators) && evaluators >= 2 && evaluators <= 1000)) {
      throw new Error("EDTWIN_CONCURRENCY must be a whole number from 2 to 1000.");
    }
    const seconds = {
      api: 180,
      importer: 900,
      coordinator: 60,
      evaluator: 300,
      sweeper: 30,
      // No longer than the lease on a department's upkeep.
      upkeep: 600,
      admin: 900,
      webhookSender: 30,
      webhookRecorder: 30,
    };
    const listed = (name: string): string[] => process.env[name]?.split(/[\s,]+/).filter(Boolean) ?? [];

    // The functions in the VPC reach S3 and SQS through endpoints, and the internet not at all.
    const vpc = new sst.aws.Vpc("Vpc");
    const { region } = aws.getRegionOutput();
    new aws.ec2.VpcEndpoint("S3Endpoint", {
      vpcId: vpc.id,
      serviceName: $interpolate`com.amazonaws.${region}.s3`,
      routeTableIds: vpc.nodes.privateRouteTables.apply((tables) => tables.map(({ id }) => id)),
    });
    new aws.ec2.VpcEndpoint("SqsEndpoint", {
      vpcId: vpc.id,
      serviceName: $interpolate`com.amazonaws.${region}.sqs`,
      vpcEndpointType: "Interface",
      privateDnsEnabled: true,
      subnetIds: vpc.privateSubnets,
      securityGroupIds: vpc.securityGroups,
    });

    const database = new sst.aws.Postgres("Database", {
      vpc,
      version: "17",
      instance: "t4g.small",
      proxy: true,
      transform: {
        instance: { deletionProtection: isProduction },
        proxy: { requireTls: true },
      },
    });
    const password = database.password.apply(encodeURIComponent);
    const DATABASE_URL = $util.secret(
      $interpolate`postgres://${database.username}:${password}@${database.host}:${database.port}/${database.database}?sslmode=verify-full`,
    );

    const bucket = new sst.aws.Bucket("Files", {
      // A signed URL is the permission, so any page that holds one may use it.
      cors: { allowMethods: ["GET", "PUT"], allowOrigins: ["*"], allowHeaders: ["*"] },
      lifecycle: [{ id: "passing", expiresIn: "1 day" }],
    });
    new aws.s3.BucketServerSideEncryptionConfiguration("FilesEncryption", {
      bucket: bucket.name,
      rules: [{ applyServerSideEncryptionByDefault: { sseAlgorithm: "AES256" } }],
    });

    const alarms = new aws.sns.Topic("Alarms");
    for (const [index, endpoint] of listed("EDTWIN_ALARM_EMAIL").entries()) {
      new aws.sns.TopicSubscription(`AlarmEmail${index}`, { topic: alarms.arn, protocol: "email", endpoint });
    }
    function alarm(
      name: string,
      metric: string,
      dimensions: Record<string, $util.Input<string>>,
      threshold: number,
      options: Partial<aws.cloudwatch.MetricAlarmArgs> = {},
    ): void {
      const [namespace, metricName] = metric.split(":");
      new aws.cloudwatch.MetricAlarm(`${name}Alarm`, {
        namespace,
        metricName,
        dimensions,
        threshold,
        statistic: "Maximum",
        comparisonOperator: "GreaterThanThreshold",
        period: 300,
        evaluationPeriods: 1,
        treatMissingData: "notBreaching",
        alarmActions: [alarms.arn],
        ...options,
      });
    }
    alarm(
      "DatabaseStorage",
      "AWS/RDS:FreeStorageSpace",
      { DBInstanceIdentifier: database.nodes.instance?.identifier ?? "" },
      2e9,
      {
        statistic: "Minimum",
        comparisonOperator: "LessThanThreshold",
      },
    );

    function queue(name: string, consumerSeconds: number): sst.aws.Queue {
      const dead = new sst.aws.Queue(`${name}DeadLetters`, {
        transform: { queue: { sqsManagedSseEnabled: true, messageRetentionSeconds: 14 * 86_400 } },
      });
      alarm(
        `${name}DeadLetters`,
        "AWS/SQS:ApproximateNumberOfMessagesVisible",
        { QueueName: dead.nodes.queue.name },
        0,
      );
      return new sst.aws.Queue(name, {
        visibilityTimeout: `${6 * consumerSeconds} seconds`,
        dlq: { queue: dead.arn, retry: 5 },
        transform: { queue: { sqsManagedSseEnabled: true } },
      });
    }
    const requests = queue("Requests", seconds.evaluator);
    const results = queue("Results", seconds.coordinator);
    const imports = queue("Imports", seconds.importer);
    const webhooks = queue("Webhooks", seconds.webhookSender);
    const webhookOutcomes = queue("WebhookOutcomes", seconds.webhookRecorder);
    // For one `edtwin serve --executor sqs` with a database of its own, whose answers the coordinator must not take.
    const serverResults = queue("ServerResults", 10);
    alarm("Backlog", "AWS/SQS:ApproximateAgeOfOldestMessage", { QueueName: requests.nodes.queue.name }, 900);

    type Permission = { actions: string[]; resources: $util.Input<string>[] };
    const objects = (action: string, ...folders: string[]): Permission => ({
      actions: [`s3:${action}Object`],
      resources: folders.map((folder) => $interpolate`${bucket.arn}/${folder}/*`),
    });
    // Without it, S3 answers "forbidden" and not "no such key".
    const listing: Permission = { actions: ["s3:ListBucket"], resources: [bucket.arn] };
    const sending = (...queues: sst.aws.Queue[]): Permission => ({
      actions: ["sqs:SendMessage"],
      resources: queues.map(({ arn }) => arn),
    });
    const receiving = ({ arn }: sst.aws.Queue): Permission => ({
      actions: ["sqs:ReceiveMessage", "sqs:DeleteMessage", "sqs:GetQueueAttributes"],
      resources: [arn],
    });

    const environment = {
      EDTWIN_BUCKET: bucket.name,
      EDTWIN_REQUEST_QUEUE: requests.url,
      EDTWIN_RESULT_QUEUE: results.url,
      EDTWIN_IMPORT_QUEUE: imports.url,
      EDTWIN_WEBHOOK_QUEUE: webhooks.url,
    };
    /** The functions that stand outside the VPC, and all that they are told. */
    const outside: Record<string, Record<string, $util.Input<string>>> = {
      evaluator: { EDTWIN_BUCKET: bucket.name },
      webhookSender: { EDTWIN_WEBHOOK_OUTCOME_QUEUE: webhookOutcomes.url },
    };
    function lambda(
      name: keyof typeof seconds,
      options: Partial<sst.aws.FunctionArgs>,
      ownEnvironment: Record<string, string> = {},
    ): sst.aws.Function {
      const title = name[0].toUpperCase() + name.slice(1);
      const created = new sst.aws.Function(title, {
        bundle: `dist/functions/${name}`,
        handler: "index.handler",
        runtime: "nodejs22.x",
        architecture: "arm64",
        // One whole core.
        memory: "1769 MB",
        timeout: `${seconds[name]} seconds`,
        logging: { retention: "1 month" },
        dev: false,
        ...(name in outside
          ? { environment: outside[name] }
          : { vpc, environment: { ...environment, ...ownEnvironment, DATABASE_URL } }),
        ...options,
      });
      alarm(`${title}Errors`, "AWS/Lambda:Errors", { FunctionName: created.name }, 0, { statistic: "Sum" });
      return created;
    }

    const admin = lambda("admin", { memory: "512 MB" });
    const migrated = new aws.lambda.Invocation("Migration", {
      functionName: admin.name,
      input: JSON.stringify({ action: "migrate" }),
      triggers: { code: admin.nodes.function.apply((created) => created.codeSha256) },
    });
    // New code goes live only once the tables are ready for it.
    const afterMigration: Partial<sst.aws.FunctionArgs> = {
      transform: { function: (_arguments, options) => void Object.assign(options, { dependsOn: [migrated] }) },
    };

    const prices = [
      "EDTWIN_CURRENCY",
      "EDTWIN_PRICE_EVALUATION",
      "EDTWIN_PRICE_MILLION_PATIENTS",
      "EDTWIN_PRICE_COMPUTE_SECOND",
    ];
    const api = lambda(
      "api",
      {
        ...afterMigration,
        url: { cors: false },
        storage: "4 GB",
        concurrency: { reserved: 40 },
        permissions: [
          listing,
          objects("Get", "uploads", "downloads"),
          objects("Put", "uploads", "downloads"),
          objects("Delete", "uploads", "downloads", "bundles", "parts"),
          sending(results, imports),
        ],
      },
      Object.fromEntries([...prices, "EDTWIN_ALLOWED_ORIGINS"].map((name) => [name, process.env[name] ?? ""])),
    );
    const importer = lambda("importer", {
      ...afterMigration,
      memory: "3008 MB",
      storage: "4 GB",
      permissions: [listing, objects("Get", "uploads"), objects("Delete", "uploads"), receiving(imports)],
    });
    const coordinator = lambda("coordinator", {
      ...afterMigration,
      permissions: [objects("Put", "bundles", "withdrawn"), sending(requests, results), receiving(results)],
    });
    const evaluator = lambda("evaluator", {
      permissions: [
        listing,
        objects("Get", "bundles", "parts", "withdrawn"),
        objects("Put", "parts"),
        sending(results, serverResults),
        receiving(requests),
      ],
    });
    const sweeper = lambda("sweeper", {
      ...afterMigration,
      memory: "512 MB",
      permissions: [listing, objects("Delete", "uploads"), sending(results, webhooks)],
    });
    // It may start runs, so it needs the prices.
    const upkeep = lambda(
      "upkeep",
      {
        ...afterMigration,
        concurrency: { reserved: 10 },
        permissions: [listing, objects("Delete", "bundles", "parts"), sending(results)],
      },
      Object.fromEntries(prices.map((name) => [name, process.env[name] ?? ""])),
    );
    const webhookSender = lambda("webhookSender", {
      memory: "256 MB",
      permissions: [sending(webhookOutcomes), receiving(webhooks)],
    });
    const webhookRecorder = lambda("webhookRecorder", {
      ...afterMigration,
      memory: "512 MB",
      permissions: [sending(webhooks), receiving(webhookOutcomes)],
    });

    function subscribe(
      from: sst.aws.Queue,
      consumer: sst.aws.Function,
      size: number,
      maximumConcurrency: number,
    ): void {
      from.subscribe(consumer.arn, {
        batch: { size, partialResponses: true },
        transform: { eventSourceMapping: { scalingConfig: { maximumConcurrency } } },
      });
    }
    subscribe(requests, evaluator, 1, evaluators);
    subscribe(results, coordinator, 10, 10);
    subscribe(imports, importer, 1, 4);
    subscribe(webhooks, webhookSender, 1, 50);
    subscribe(webhookOutcomes, webhookRecorder, 10, 2);
    new sst.aws.CronV2("Sweep", { schedule: "rate(1 minute)", function: sweeper.arn });
    new sst.aws.CronV2("KeepUp", { schedule: "rate(1 minute)", function: upkeep.arn });

    // Requests and results chase each other by design, and Lambda would cut that off. A run's budget ends it.
    // So do a webhook's attempts and outcomes, until none of its deliveries is due.
    const chained = {
      Coordinator: coordinator,
      Evaluator: evaluator,
      WebhookSender: webhookSender,
      WebhookRecorder: webhookRecorder,
    };
    for (const [name, { name: functionName }] of Object.entries(chained)) {
      new aws.lambda.FunctionRecursionConfig(`${name}Recursion`, { functionName, recursiveLoop: "Allow" });
    }

    return {
      url: api.url,
      admin: admin.name,
      EDTWIN_BUCKET: bucket.name,
      EDTWIN_EVALUATOR: evaluator.name,
      EDTWIN_REQUEST_QUEUE: requests.url,
      EDTWIN_RESULT_QUEUE: serverResults.url,
    };
  },
});
