/** Signing people in and out. A sign-on under way is kept in the browser, so any server or function can finish it. */
import { Refusal } from "../errors.ts";
import { personOf, roleOf } from "../sign-on/claims.ts";
import { type Challenge, Provider, ProviderFailure } from "../sign-on/provider.ts";
import { audit } from "../store/audit.ts";
import { lockHospital } from "../store/hospitals.ts";
import { callerOf } from "../store/keys.ts";
import { createSession, deleteSession, type SessionSecrets, sessionSecret } from "../store/sessions.ts";
import { findSignOn, lookUpSignOn, recordFailure, type SignOn } from "../store/sign-on.ts";
import type { Backend } from "./scope.ts";
import { isSignOnName } from "./sign-on.ts";

export interface PendingSignOn extends Challenge {
  readonly hospitalId: string;
}

/** The dashboard has words for each. The details go to the hospital's admins. */
export type SignOnFailure = "expired" | "provider" | "role";

/** Throws if a hospital has had too many attempts. Each makes requests to its provider. */
export type Throttle = (hospitalId: string) => void;

/** Each hospital has its own, so that one's provider cannot have a code of another's sent to it. */
export function callbackUrl(origin: string, hospitalId: string): string {
  return `${origin}/sign-on/${hospitalId}/callback`;
}

/** Undefined if the provider failed. */
function recording<Value>(
  { store }: Backend,
  { hospitalId }: SignOn,
  work: Promise<Value>,
): Promise<Value | undefined> {
  return work.catch(async (error) => {
    if (!(error instanceof ProviderFailure)) throw error;
    await store.forHospital(hospitalId, (tenant) => recordFailure(tenant, error.message));
    return undefined;
  });
}

export async function beginSignOn(
  backend: Backend,
  throttle: Throttle,
  { name, origin, asksAgain }: { name: string; origin: string; asksAgain: boolean },
): Promise<{ url: string; pending: PendingSignOn }> {
  const found = isSignOnName(name) && (await lookUpSignOn(backend.store, { name }));
  if (!found) throw new Refusal("NOT_FOUND", "No hospital signs on under this name. Ask your administrator for it.");
  const { signOn, networks } = found;
  const { hospitalId } = signOn;
  throttle(hospitalId);
  const provider = await recording(backend, signOn, Provider.discover(signOn, networks, backend.askProvider));
  if (!provider)
    throw new Refusal(
      "UNAVAILABLE",
      "Your hospital's identity provider does not answer. Try again, or tell your administrator.",
    );
  const { url, challenge } = await provider.begin(callbackUrl(origin, hospitalId), asksAgain);
  return { url, pending: { ...challenge, hospitalId } };
}

/** `callback` is the URL to which the provider has sent the browser. */
export async function finishSignOn(
  backend: Backend,
  throttle: Throttle,
  pending: PendingSignOn,
  callback: URL,
): Promise<SignOnFailure | (SessionSecrets & { minutes: number })> {
  const { hospitalId } = pending;
  const found = await lookUpSignOn(backend.store, { hospitalId });
  if (!found) return "expired";
  const { signOn, networks } = found;
  throttle(hospitalId);
  const claims = await recording(
    backend,
    signOn,
    Provider.discover(signOn, networks, backend.askProvider).then((provider) => provider.finish(callback, pending)),
  );
  if (!claims) return "provider";
  const [person, granted] = [personOf(claims), roleOf(claims, signOn)];
  return backend.store.forHospital(hospitalId, async (tenant) => {
    await lockHospital(tenant);
    // An admin may have changed the settings while the provider was being asked.
    if ((await findSignOn(tenant))?.createdAt.getTime() !== signOn.createdAt.getTime()) return "expired";
    if ("reason" in granted) {
      await recordFailure(tenant, granted.reason);
      await audit(tenant, null, "signInRefused", hospitalId, person);
      return "role";
    }
    const { id, ...secrets } = await createSession(tenant, person, granted.role, signOn.sessionMinutes);
    await audit(tenant, null, "signIn", id, person);
    return { ...secrets, minutes: signOn.sessionMinutes };
  });
}

/** Returns whether there was such a session. */
export async function signOut({ store }: Backend, secrets: SessionSecrets): Promise<boolean> {
  const caller = await callerOf(store, sessionSecret(secrets));
  if (!caller || caller.role === "OPERATOR") return false;
  await store.forHospital(caller.hospitalId, async (tenant) => {
    const id = await deleteSession(tenant, secrets);
    if (id) await audit(tenant, null, "signOut", id, caller.person);
  });
  return true;
}
