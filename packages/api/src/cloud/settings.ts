import { SetupError } from "../errors.ts";
import { LIMITS } from "./limits.ts";

const MEANINGS = {
  DATABASE_URL: "the Postgres database",
  EDTWIN_BUCKET: "the name of the S3 bucket",
  EDTWIN_EVALUATOR: "the name of the evaluator function",
  EDTWIN_IMPORT_QUEUE: "the URL of the queue of imports",
  EDTWIN_REQUEST_QUEUE: "the URL of the queue of requests",
  EDTWIN_RESULT_QUEUE: "the URL of this database's queue of results",
  EDTWIN_WEBHOOK_QUEUE: "the URL of the queue of webhooks' requests",
  EDTWIN_WEBHOOK_OUTCOME_QUEUE: "the URL of the queue of webhooks' outcomes",
} as const;

export function setting(name: keyof typeof MEANINGS): string {
  const value = process.env[name];
  if (!value) throw new SetupError(`Set ${name} to ${MEANINGS[name]}. See docs/deployment.md.`);
  return value;
}

function positive(name: string, otherwise: number): number {
  const value = Number(process.env[name] || otherwise);
  if (!(value > 0 && Number.isFinite(value))) throw new SetupError(`${name} must be a number above 0.`);
  return value;
}

/** How long a queued job may go unanswered before it is first sent again. */
export const leaseSeconds = (): number => positive("EDTWIN_LEASE_SECONDS", 60);

/** The most invocations that the `lambda` executor has under way. */
export const concurrency = (): number => Math.ceil(positive("EDTWIN_CONCURRENCY", LIMITS.queues.requests.concurrency));
