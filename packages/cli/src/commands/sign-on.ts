import { InputError } from "@edtwin/sim";
import { graphql, type ResultOf, request, type SchemaType } from "@edtwin/web";
import { type SessionOptions, withClient } from "../session.ts";
import { print, printJson, table } from "../terminal.ts";

interface Options extends SessionOptions {
  readonly json?: boolean;
}

interface Settings {
  readonly issuer: string;
  readonly clientId: string;
  readonly group: SchemaType<"GroupRoleInput">[];
  readonly groupsClaim?: string;
  readonly scopes?: string[];
  readonly sessionMinutes?: number;
  readonly publicClient?: boolean;
}

const FIELDS = graphql(`fragment SignOnFields on SignOn {
  name issuer clientId hasClientSecret groups { group role } groupsClaim scopes sessionMinutes
  redirectUri signInUrl lastFailure lastFailedAt }`);
const SHOW = graphql("query { signOn { ...SignOnFields } }", [FIELDS]);
const SET = graphql("mutation ($input: SignOnInput!) { setSignOn(input: $input) { ...SignOnFields } }", [FIELDS]);
const DELETE = graphql("mutation { deleteSignOn }");
const END = graphql("mutation { endSessions }");

/** A command's own server ends with it, so without --server only the paths of the two URLs are known. */
function show(found: ResultOf<typeof FIELDS>, { server, json }: Options): void {
  const located = (url: string): string => (server ? url : url.slice(new URL(url).origin.length));
  const signOn = { ...found, redirectUri: located(found.redirectUri), signInUrl: located(found.signInUrl) };
  if (json) printJson(signOn);
  else
    print(
      [
        `Redirect URI:   ${signOn.redirectUri}`,
        `Link for staff: ${signOn.signInUrl}`,
        `Issuer:         ${signOn.issuer}`,
        `Client:         ${signOn.clientId}, ${signOn.hasClientSecret ? "with" : "without"} a secret`,
        `Scopes:         ${signOn.scopes.join(" ")}`,
        `Sessions last:  ${signOn.sessionMinutes} minutes`,
      ].join("\n"),
      table(
        [`Group in "${signOn.groupsClaim}"`, "Role"],
        signOn.groups.map(({ group, role }) => [group, role.toLowerCase()]),
      ),
      !server && "Put the server's public address before the first two.",
      signOn.lastFailure !== null && `Last failure, at ${signOn.lastFailedAt}: ${signOn.lastFailure}`,
    );
}

export function setSignOn(name: string, options: Options & Settings): Promise<void> {
  const { issuer, clientId, group: groups, groupsClaim, scopes, sessionMinutes, publicClient } = options;
  const secret = process.env.EDTWIN_CLIENT_SECRET?.trim() || undefined;
  if (secret && publicClient) throw new InputError("Give either EDTWIN_CLIENT_SECRET or --public-client.");
  return withClient(options, async (client) => {
    if (!secret && !publicClient && !(await request(client, SHOW, {})).signOn)
      throw new InputError("Set EDTWIN_CLIENT_SECRET to the client's secret, or add --public-client if it has none.");
    const clientSecret = publicClient ? null : secret;
    const input = { name, issuer, clientId, clientSecret, groups, groupsClaim, scopes, sessionMinutes };
    show((await request(client, SET, { input })).setSignOn, options);
  });
}

export function showSignOn(options: Options): Promise<void> {
  return withClient(options, async (client) => {
    const { signOn } = await request(client, SHOW, {});
    if (signOn) show(signOn, options);
    else if (options.json) printJson(null);
    else print('Single sign-on is off. "edtwin sign-on set" turns it on.');
  });
}

export function endSessions(options: Options): Promise<void> {
  return withClient(options, async (client) => {
    const { endSessions: ended } = await request(client, END, {});
    if (options.json) printJson({ ended });
    else print(`${ended} session(s) ended.`);
  });
}

export function deleteSignOn(options: Options): Promise<void> {
  return withClient(options, async (client) => {
    const { deleteSignOn: wasOn } = await request(client, DELETE, {});
    if (options.json) printJson({ wasOn });
    else print(wasOn ? "Single sign-on is now off, and its sessions have ended." : "Single sign-on was off already.");
  });
}
