/** The browser's part in single sign-on, and what it remembers between visits. */
import { Client } from "../../src/client.ts";

const HOSPITAL = "edtwin hospital";
const SIGNED_OUT = "edtwin signed out";
const RETURN_TO = "edtwin return to";

export const API_URL = new URL("/graphql", location.href).href;

const FAILURES: Readonly<Record<string, string>> = {
  expired: "The sign-in took too long, or began in another window. Try again.",
  provider: "Your hospital's identity provider did not confirm who you are. Try again, or tell your administrator.",
  role: "Your account is in no group that may use edtwin. Ask your administrator for access.",
};

export function rememberedHospital(): string {
  return localStorage.getItem(HOSPITAL) ?? "";
}

export function rememberHospital(name: string): void {
  localStorage.setItem(HOSPITAL, name);
}

/** The next person at a shared computer must not get in on the provider's own session. */
function askAgainNextTime(): void {
  localStorage.setItem(SIGNED_OUT, "true");
}

export async function beginSignOn(name: string): Promise<void> {
  const url = await new Client(API_URL, { sessionToken: "" }).beginSignOn(
    name,
    localStorage.getItem(SIGNED_OUT) !== null,
  );
  rememberHospital(name);
  sessionStorage.setItem(RETURN_TO, location.hash);
  location.assign(url);
}

/** Returns the address at which the person was asked to sign in. */
export function finishSignOn(): string {
  localStorage.removeItem(SIGNED_OUT);
  return sessionStorage.getItem(RETURN_TO)?.slice(1) || "/";
}

export function failSignOn(failure: string): string {
  // They may want to try another account.
  if (failure === "role") askAgainNextTime();
  return Object.hasOwn(FAILURES, failure) ? FAILURES[failure] : FAILURES.provider;
}

/** Even if the server is not reached, the cookie is useless once the token is forgotten. */
export function endSession(sessionToken: string): void {
  askAgainNextTime();
  new Client(API_URL, { sessionToken }).signOut().catch(() => {});
}
