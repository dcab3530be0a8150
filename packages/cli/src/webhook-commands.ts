/** The options of `edtwin webhook`. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { wholeNumber } from "./arguments.ts";

const EVENTS = ["run.finished", "run.failed", "drift.detected", "feed.silent", "forecast.level_passed", "alert.ended"];

function eventList(text: string): string[] {
  if (text === "all") return [];
  const events = text.split(",").map((event) => event.trim());
  if (events.every((event) => EVENTS.includes(event))) return events;
  throw new InvalidArgumentError(`Write "all", or some of ${EVENTS.join(", ")}.`);
}

export function addWebhooks(program: Command, server: () => Option, json: () => Option): void {
  const load = () => import("./commands/webhooks.ts");
  const webhook = program.command("webhook").description("tell your own systems of runs and alerts");
  const add = (usage: string, description: string): Command =>
    webhook.command(usage).description(description).addOption(server()).addOption(json());
  const withSettings = (command: Command): Command =>
    command
      .option("--name <NAME>", "what to call it in lists")
      .option("--events <EVENT,...>", `"all", or some of ${EVENTS.join(", ")}`, eventList);

  withSettings(add("create <URL>", "add a webhook, and print its secret")).action(async (url, options) =>
    (await load()).createWebhook(url, options),
  );
  add("list", "list the webhooks").action(async (options) => (await load()).listWebhooks(options));
  withSettings(add("update <ID>", "change a webhook, or turn it on or off"))
    .option("--url <URL>", "where to send")
    .addOption(new Option("--enable", "turn it on").conflicts("disable"))
    .option("--disable", "turn it off, and give up its pending deliveries")
    .action(async (id, options) => (await load()).updateWebhook(id, options));
  add("delete <ID>", "delete a webhook and its deliveries").action(async (id, options) =>
    (await load()).deleteWebhook(id, options),
  );
  add("rotate <ID>", "print a new secret")
    .option("--overlap <HOURS>", "how long the old one signs too (default: 24)", wholeNumber(0, 168))
    .action(async (id, options) => (await load()).rotateSecret(id, options));
  add("test <ID>", "send a test event, and wait for the answer").action(async (id, options) =>
    (await load()).testWebhook(id, options),
  );
  add("deliveries [ID]", "list the latest deliveries, of one webhook or of all")
    .addOption(new Option("--status <STATUS>", "only these").choices(["pending", "delivered", "failed"]))
    .option("--limit <N>", "how many", wholeNumber(1, 100), 20)
    .action(async (id, options) => (await load()).listDeliveries(id, options));
  add("retry <DELIVERY>", "send a delivery again, and wait for the answer").action(async (id, options) =>
    (await load()).retryDelivery(id, options),
  );
  webhook
    .command("networks [NETWORK...]")
    .description(
      "for operators: set or show the private networks that a hospital's webhooks and single sign-on may reach",
    )
    .option("--hospital <ID>", "whose webhooks (default: the local hospital's)")
    .option("--none", "allow no private network")
    .addOption(json())
    .action(async (networks, options) => (await load()).webhookNetworks(networks, options));
}
