/** The routes of single sign-on. They need no key. */
import express, { type Response, Router } from "express";
import * as z from "zod";
import { Refusal } from "../errors.ts";
import type { Backend } from "../services/scope.ts";
import {
  beginSignOn,
  callbackUrl,
  finishSignOn,
  type PendingSignOn,
  signOut,
  type Throttle,
} from "../services/sessions.ts";
import { originOf, PENDING_COOKIE, requireOwnPage, SESSION_COOKIE, sessionOf } from "./cookies.ts";
import { RateLimiter } from "./gate.ts";

const PENDING_MINUTES = 15;
const STEPS_A_MINUTE = 600;

const beginning = z.object({ name: z.string(), asksAgain: z.boolean().default(false) });
const secret = z.string().min(32);
const pendingSchema = z.object({ hospitalId: z.string(), state: secret, nonce: secret, verifier: secret });

function pendingIn(cookie = ""): PendingSignOn | undefined {
  try {
    return pendingSchema.parse(JSON.parse(Buffer.from(cookie, "base64url").toString()));
  } catch {
    return undefined;
  }
}

function requireSecure(origin: string): void {
  if (/^(https:|http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$)/.test(origin)) return;
  throw new Refusal(
    "BAD_REQUEST",
    "Single sign-on takes https. Put a proxy with TLS before the server, and name it in --public-url.",
  );
}

export function signOnRoutes(backend: Backend, publicUrl: string | undefined): Router {
  const limiter = new RateLimiter();
  const throttle =
    (response: Response): Throttle =>
    (hospitalId) => {
      const wait = limiter.take(hospitalId, STEPS_A_MINUTE);
      if (wait === 0) return;
      response.set("retry-after", String(wait));
      throw new Refusal("RATE_LIMITED", `Too many people are signing on. Try again in ${wait} second(s).`);
    };
  return (
    Router()
      // A link cannot begin it, so no other site can sign a visitor in to a hospital of its choosing.
      .post("/sign-on", express.json(), async (request, response) => {
        const origin = originOf(request, publicUrl);
        requireOwnPage(request, origin);
        requireSecure(origin);
        const { data } = beginning.safeParse(request.body);
        if (!data) throw new Refusal("BAD_REQUEST", 'Send one JSON object with a "name", as application/json.');
        const { url, pending } = await beginSignOn(backend, throttle(response), { ...data, origin });
        PENDING_COOKIE.set(
          response,
          origin,
          Buffer.from(JSON.stringify(pending)).toString("base64url"),
          PENDING_MINUTES,
        );
        response.json({ data: { url } });
      })
      .get("/sign-on/:id/callback", async (request, response) => {
        const origin = originOf(request, publicUrl);
        const pending = pendingIn(PENDING_COOKIE.read(request, origin));
        if (pending?.hospitalId !== request.params.id || pending.state !== request.query.state)
          return response.redirect(303, "/app/#sign-on-failed=expired");
        const callback = new URL(callbackUrl(origin, pending.hospitalId));
        callback.search = new URL(request.originalUrl, origin).search;
        const outcome = await finishSignOn(backend, throttle(response), pending, callback);
        PENDING_COOKIE.clear(response, origin);
        if (typeof outcome === "string") return response.redirect(303, `/app/#sign-on-failed=${outcome}`);
        SESSION_COOKIE.set(response, origin, outcome.cookie, outcome.minutes);
        response.redirect(303, `/app/#session=${outcome.token}`);
      })
      .post("/sign-out", async (request, response) => {
        const origin = originOf(request, publicUrl);
        const secrets = sessionOf(request, origin);
        if (secrets && (await signOut(backend, secrets))) SESSION_COOKIE.clear(response, origin);
        response.status(204).end();
      })
  );
}
