/** Who a provider says that somebody is, and the role that follows from their groups. */
import type { Person } from "../store/audit.ts";
import { ROLES } from "../store/keys.ts";
import type { GroupRole, SignOnSettings } from "../store/sign-on.ts";

export type Claims = Readonly<Record<string, unknown>> & { readonly sub: string };

const own = (value: unknown, name: string): unknown =>
  typeof value === "object" && value !== null && Object.hasOwn(value, name) ? Reflect.get(value, name) : undefined;

/** By its whole name, which may be a URL, or else by a path such as realm_access.roles. */
export function claimAt(claims: Claims, name: string): unknown {
  return own(claims, name) ?? name.split(".").reduce(own, claims);
}

const oneLine = (text: string): string => text.replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}]/gu, "?").slice(0, 255);

export function personOf(claims: Claims): Person {
  const [name, account] = [[claims.name], [claims.preferred_username, claims.email, claims.upn]].map((choices) =>
    choices.find((text): text is string => typeof text === "string" && text.trim() !== ""),
  );
  const shown = name && account && name !== account ? `${name} (${account})` : (name ?? account ?? claims.sub);
  return { subject: oneLine(claims.sub), name: oneLine(shown) };
}

/** The highest role of the person's groups, or why there is none. */
export function roleOf(
  claims: Claims,
  { groups, groupsClaim }: Pick<SignOnSettings, "groups" | "groupsClaim">,
): { role: GroupRole["role"] } | { reason: string } {
  const claimed = claimAt(claims, groupsClaim);
  const held = [claimed].flat();
  const role = ROLES.findLast((one) => groups.some((entry) => entry.role === one && held.includes(entry.group)));
  if (role) return { role };
  if (claimed !== undefined) return { reason: `None of the person's groups in "${groupsClaim}" has a role.` };
  return {
    reason: own(claims._claim_names, groupsClaim)
      ? "The person has more groups than the provider puts into a token. Have it send only those assigned to edtwin."
      : `The provider sent no claim "${groupsClaim}". Check the claim's name, and the scopes that release it.`,
  };
}
