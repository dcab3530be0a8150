/** The options of the commands that report to managers. */
import { type Command, InvalidArgumentError, Option } from "commander";

const SETS = ["general", "england", "united-states", "australia", "canada"];

/** Its value is the API's name for the set. */
export function indicatorSet(): Option {
  const help = `${SETS.join(", ")} (default: the department's, or general)`;
  return new Option("--indicators <SET>", help).argParser((text) => {
    const name = text.toLowerCase().replace("_", "-");
    if (!SETS.includes(name)) throw new InvalidArgumentError(`Choose one of ${SETS.join(", ")}.`);
    return name.toUpperCase().replace("-", "_");
  });
}

export function addReports(program: Command, server: () => Option, json: () => Option): void {
  program
    .command("report")
    .description("write a pack for the board: board.html to print, and board.xlsx with its figures")
    .requiredOption("--out <DIR>", "where to write them")
    .addOption(new Option("--run <RUN>", "a finished calibration (default: the latest)").conflicts("department"))
    .option("--department <NAME>", "take this department's current calibration")
    .addOption(indicatorSet())
    .addOption(server())
    .addOption(json())
    .action(async (options) => (await import("./commands/report.ts")).report(options));
}
