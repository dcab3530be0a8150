import type { Executor, ExecutorPorts } from "../evaluation/executor.ts";

export type ExecutorName = "threads" | "sqs" | "lambda";

/** Undefined for threads, which are a server's default. The AWS SDK is loaded only when it is asked for. */
export async function executorNamed(
  name: ExecutorName = "threads",
): Promise<((ports: ExecutorPorts) => Executor) | undefined> {
  if (name === "threads") return undefined;
  const Chosen = name === "sqs" ? (await import("./sqs.ts")).SqsExecutor : (await import("./lambda.ts")).LambdaExecutor;
  return (ports) => new Chosen(ports);
}
