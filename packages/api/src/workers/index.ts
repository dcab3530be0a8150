export { WorkerPool } from "./pool.ts";
export { TASKS, type TaskOutput } from "./tasks.ts";
export { orderedVisitWriter } from "./visit-order.ts";
