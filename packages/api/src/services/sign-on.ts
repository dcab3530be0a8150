/** A hospital's settings for single sign-on. */
import { InputError } from "@edtwin/sim";
import { Refusal, within } from "../errors.ts";
import { Provider, parseIssuer } from "../sign-on/provider.ts";
import { lockHospital, ownHospital } from "../store/hospitals.ts";
import { ROLES, type Role } from "../store/keys.ts";
import { deleteSessions } from "../store/sessions.ts";
import { deleteSignOn, findSignOn, type GroupRole, replaceSignOn, type SignOn } from "../store/sign-on.ts";
import type { Scope } from "./scope.ts";

export const USUAL_SIGN_ON = { scopes: ["openid", "profile", "email"], groupsClaim: "groups", sessionMinutes: 60 };
const MAX_SESSION_MINUTES = 720;
const MAX_GROUPS = 100;
const MAX_SCOPES = 20;

export interface SignOnInput {
  readonly name: string;
  readonly issuer: string;
  readonly clientId: string;
  /** Left out, it stays as it is. Null is for a public client. */
  readonly clientSecret?: string | null;
  readonly groups: readonly { readonly group: string; readonly role: Role }[];
  readonly groupsClaim?: string | null;
  readonly scopes?: readonly string[] | null;
  readonly sessionMinutes?: number | null;
}

export function isSignOnName(name: string): boolean {
  return /^[a-z\d][a-z\d-]{1,39}$/.test(name);
}

function checkLine(what: string, text: string): string {
  if (!/^[^\p{Cc}]{1,1000}$/u.test(text) || text !== text.trim())
    throw new InputError(`${what} is one line of 1 to 1000 characters, with no space at either end.`);
  return text;
}

function checkGroups(groups: SignOnInput["groups"]): GroupRole[] {
  if (groups.length === 0 || groups.length > MAX_GROUPS)
    throw new InputError(`Give a role to between 1 and ${MAX_GROUPS} groups. Nobody else can sign in.`);
  return groups.map(({ group, role }) => {
    if (role === "FEEDER") throw new InputError(`A group's role is one of ${ROLES.join(", ")}. A feed takes a key.`);
    return { group: checkLine("A group", group), role };
  });
}

function checkScopes(scopes: readonly string[]): string[] {
  if (scopes.length > MAX_SCOPES || !scopes.every((scope) => /^[!#-[\]-~]{1,200}$/.test(scope)))
    throw new InputError(`Give at most ${MAX_SCOPES} scopes, each one word of ASCII characters.`);
  return [...new Set(["openid", ...scopes])];
}

/** A stored secret is never sent to another issuer, which would reveal it. */
function secretFor(input: SignOnInput, issuer: string, earlier: SignOn | undefined): string | null {
  if (typeof input.clientSecret === "string") return checkLine("A client secret", input.clientSecret);
  if (input.clientSecret === null || !earlier?.clientSecret) return null;
  if (earlier.issuer === issuer && earlier.clientId === input.clientId) return earlier.clientSecret;
  throw new InputError("With another issuer or client, state the client secret again, or that there is none.");
}

/** Asks the issuer for its configuration first, so that a wrong one replaces nothing. All sessions end. */
export async function setSignOn(scope: Scope, input: SignOnInput): Promise<SignOn> {
  const { name } = input;
  if (!isSignOnName(name))
    throw new InputError("A name for signing on has 2 to 40 lower-case letters, digits and hyphens, as in st-example.");
  const { webhookNetworks: networks } = await scope.ask(ownHospital);
  const issuer = parseIssuer(input.issuer, networks);
  const settings = {
    name,
    issuer,
    clientId: checkLine("A client's id", input.clientId),
    clientSecret: secretFor(input, issuer, await scope.ask(findSignOn)),
    groups: checkGroups(input.groups),
    groupsClaim: checkLine("A claim's name", input.groupsClaim ?? USUAL_SIGN_ON.groupsClaim),
    scopes: checkScopes(input.scopes ?? USUAL_SIGN_ON.scopes),
    sessionMinutes:
      within("sessionMinutes", input.sessionMinutes, 5, MAX_SESSION_MINUTES) ?? USUAL_SIGN_ON.sessionMinutes,
  };
  await Provider.discover(settings, networks, scope.backend.askProvider);
  const { signOn } = await scope.audited("setSignOn", async (tenant) => {
    await lockHospital(tenant);
    await deleteSessions(tenant);
    const signOn = await replaceSignOn(tenant, settings);
    if (!signOn) throw new Refusal("BAD_USER_INPUT", `Another hospital signs on as "${name}". Choose another name.`);
    return { id: tenant.hospitalId, signOn };
  });
  return signOn;
}

/** Returns whether there was one. All sessions end. */
export async function removeSignOn(scope: Scope): Promise<boolean> {
  const { wasThere } = await scope.audited("deleteSignOn", async (tenant) => {
    await lockHospital(tenant);
    await deleteSessions(tenant);
    return { id: tenant.hospitalId, wasThere: await deleteSignOn(tenant) };
  });
  return wasThere;
}

export async function endSessions(scope: Scope): Promise<number> {
  const { ended } = await scope.audited("endSessions", async (tenant) => ({
    id: tenant.hospitalId,
    ended: await deleteSessions(tenant),
  }));
  return ended;
}
