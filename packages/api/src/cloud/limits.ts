/**
 * The limits of the AWS stack. sst.config.ts deploys them, the code keeps to them and the stand-ins enforce them. They are
 * JSON because sst.config.ts reads them without the project's compiler.
 */
import limits from "./limits.json";

export interface Limits {
  /** Of one message, and of a batch of them. The provider's default is a quarter of what SQS allows. */
  readonly messageBytes: number;
  /** Of a function's event, and of its answer. Lambda fixes it. */
  readonly payloadBytes: number;
  /** A message stays hidden for so many times its consumer's time-out. */
  readonly visibilityFactor: number;
  /** A message then goes to its dead-letter queue. */
  readonly maxReceives: number;
  readonly connectionsAFunction: number;
  /** Each function's time-out. That of the upkeep must not pass the lease on a department's upkeep. */
  readonly seconds: typeof limits.seconds;
  readonly queues: typeof limits.queues;
  readonly serverResultsVisibilitySeconds: number;
}

export const LIMITS: Limits = limits;

export function jsonBytes(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}
