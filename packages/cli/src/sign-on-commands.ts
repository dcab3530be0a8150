/** The options of `edtwin sign-on`. */
import { type Command, InvalidArgumentError, Option } from "commander";
import { wholeNumber } from "./arguments.ts";

const ROLES = ["VIEWER", "ANALYST", "ADMIN"] as const;

interface GroupRole {
  readonly group: string;
  readonly role: (typeof ROLES)[number];
}

/** The last "=" divides them, since a directory's names have their own: CN=ED,DC=example=viewer. */
function groupRole(text: string, earlier: GroupRole[] = []): GroupRole[] {
  const [, group, name = ""] = /^(.+)=\s*(\w+)$/.exec(text) ?? [];
  const role = ROLES.find((one) => one === name.toUpperCase());
  if (!role) throw new InvalidArgumentError("Write GROUP=viewer, GROUP=analyst or GROUP=admin.");
  return [...earlier, { group: group.trim(), role }];
}

export function addSignOn(program: Command, server: () => Option, json: () => Option): void {
  const load = () => import("./commands/sign-on.ts");
  const signOn = program.command("sign-on").description("let staff sign in with the hospital's own accounts");
  const add = (usage: string, description: string): Command =>
    signOn.command(usage).description(description).addOption(server()).addOption(json());

  add("set <NAME>", "set up OpenID Connect, or replace its settings; the secret is in EDTWIN_CLIENT_SECRET")
    .requiredOption("--issuer <URL>", "the identity provider")
    .requiredOption("--client-id <ID>", "edtwin's id with the provider")
    .requiredOption("--group <GROUP=ROLE>", "viewer, analyst or admin; may be repeated", groupRole)
    .option("--groups-claim <CLAIM>", "where the token lists a person's groups (default: groups)")
    .addOption(
      new Option("--scopes <SCOPE,...>", "what to ask for (default: openid,profile,email)").argParser((text) =>
        text.split(/[\s,]+/).filter(Boolean),
      ),
    )
    .option("--session-minutes <N>", "how long a session lasts (default: 60)", wholeNumber(5, 720))
    .option("--public-client", "the client has no secret")
    .action(async (name, options) => (await load()).setSignOn(name, options));
  add("show", "show the settings, and why somebody last failed to sign in").action(async (options) =>
    (await load()).showSignOn(options),
  );
  add("end-sessions", "sign everybody out").action(async (options) => (await load()).endSessions(options));
  add("delete", "turn single sign-on off").action(async (options) => (await load()).deleteSignOn(options));
}
