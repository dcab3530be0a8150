/** The two cookies of single sign-on, and the checks that keep another site from using them. */
import type { Request, Response } from "express";
import { Refusal } from "../errors.ts";
import type { SessionSecrets } from "../store/sessions.ts";

const TOKEN_HEADER = "x-edtwin-session";

/** How the client reaches this server. */
export function originOf(request: Request, publicUrl: string | undefined): string {
  return publicUrl ?? `${request.protocol}://${request.host}`;
}

class Cookie {
  constructor(
    private readonly baseName: string,
    private readonly sameSite: "strict" | "lax",
  ) {}

  read(request: Request, origin: string): string | undefined {
    return new RegExp(`(?:^|; ?)${this.nameAt(origin)}=([\\w-]{1,1000})(?:;|$)`).exec(request.get("cookie") ?? "")?.[1];
  }

  set(response: Response, origin: string, value: string, minutes: number): void {
    const options = { httpOnly: true, sameSite: this.sameSite, secure: origin.startsWith("https:") };
    response.cookie(this.nameAt(origin), value, { ...options, maxAge: minutes * 60_000 });
    // A function URL takes cookies apart from the headers, and the adapter for Lambda moves only a list there.
    response.setHeader("set-cookie", [response.getHeader("set-cookie") as string | string[]].flat());
  }

  clear(response: Response, origin: string): void {
    this.set(response, origin, "", 0);
  }

  /** With this prefix, a browser lets no other host of the same domain set it. */
  private nameAt(origin: string): string {
    return origin.startsWith("https:") ? `__Host-${this.baseName}` : this.baseName;
  }
}

export const SESSION_COOKIE = new Cookie("edtwin_session", "strict");
/** The browser must send it when it comes back from the provider's site. */
export const PENDING_COOKIE = new Cookie("edtwin_sign_on", "lax");

export function requireOwnPage(request: Request, origin: string): void {
  if (
    (request.get("origin") ?? origin) === origin &&
    (request.get("sec-fetch-site") ?? "same-origin") === "same-origin"
  )
    return;
  throw new Refusal(
    "FORBIDDEN",
    `Single sign-on works only from the dashboard at ${origin}. Behind a proxy, start the server with --public-url.`,
  );
}

/** Undefined unless the request has both halves of a session. */
export function sessionOf(request: Request, origin: string): SessionSecrets | undefined {
  const [cookie, token] = [SESSION_COOKIE.read(request, origin), request.get(TOKEN_HEADER)];
  if (!cookie || !token) return undefined;
  requireOwnPage(request, origin);
  return { cookie, token };
}
