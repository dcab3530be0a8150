/** The options of the commands that watch a department's model, and keep it up to date. */
import type { Command, Option } from "commander";
import { decimal, wholeNumber } from "./arguments.ts";

type SharedOptions = Record<"server" | "json" | "workers" | "executor", () => Option>;

export function addDrift(program: Command, { server, json, workers, executor }: SharedOptions): void {
  const lineage = () => import("./commands/lineage.ts");
  const add = (usage: string, description: string): Command =>
    program.command(usage).description(description).addOption(server()).addOption(json());
  add("drift <NAME>", "compare a department's latest days with what its model expects").action(async (name, options) =>
    (await import("./commands/drift.ts")).drift(name, options),
  );
  add("track-record <NAME>", "show how a department's hourly forecasts have turned out")
    .option("--days <N>", "up to the latest forecast that is scored", wholeNumber(1, 366), 28)
    .action(async (name, options) => (await import("./commands/track-record.ts")).trackRecord(name, options));
  add("recalibrate <NAME>", "recalibrate a department from its last result, and keep the better model")
    .option("--max-cost <AMOUNT>", "the most that the run may cost (default: the department's cap)", decimal)
    .addOption(workers())
    .addOption(executor())
    .action(async (name, options) => (await lineage()).recalibrate(name, options));
  add("auto-recalibrate <NAME>", "show or set when a server recalibrates a department on its own")
    .option("--on-drift", "after a drift alert")
    .option("--every <DAYS>", "when its model is this old", wholeNumber(28, 728))
    .option("--max-cost <AMOUNT>", "the most that each run may cost", decimal)
    .option("--off", "never; with other options, start from that")
    .action(async (name, options) => (await lineage()).autoRecalibrate(name, options));
  add("lineage <NAME>", "list how a department came by its current model").action(async (name, options) =>
    (await lineage()).showLineage(name, options),
  );
  add(
    "go-back <NAME> [RUN]",
    "make an earlier calibration a department's current one (default: the one before)",
  ).action(async (name, runId, options) => (await lineage()).goBack(name, runId, options));
}
