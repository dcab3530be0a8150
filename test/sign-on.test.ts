/** Single sign-on in a real browser, against a real provider on loopback. */
import { afterAll, beforeAll, expect, test } from "vitest";
import { allowNetworks } from "../packages/api/src/services/webhooks.ts";
import { sql } from "../packages/api/src/testing/fixtures.ts";
import { startIdentityProvider } from "../packages/api/src/testing/identity-provider.ts";
import { newHospital, startTestServer } from "../packages/api/src/testing/test-server.ts";
import { look, userOf, withPage } from "./browser.ts";
import { workplace } from "./cli.ts";

let [server, north, provider, settings] = [];
beforeAll(async () => {
  server = await startTestServer();
  north = await newHospital(server);
  const callback = ({ id }) => new URL(`/sign-on/${id}/callback`, server.url).href;
  provider = await startIdentityProvider({ north: callback(north), south: callback(await newHospital(server)) });
  await allowNetworks(server.store, north.id, ["127.0.0.1"], null);
  const place = workplace(
    {},
    { EDTWIN_API_KEY: north.apiKey, EDTWIN_CLIENT_SECRET: provider.settings("north").clientSecret },
  );
  const options = [
    "--issuer",
    provider.issuer,
    "--client-id",
    "north",
    "--group",
    "ed-admins=admin",
    "--server",
    server.url,
  ];
  settings = await place.json("sign-on", "set", "north", ...options);
});
afterAll(() => Promise.all([server.close(), provider.close()]));

test("a person signs on with the hospital's account, and no token but their own hospital's gets in", (context) =>
  withPage(context, async (page, requested) => {
    const { see, press, follow } = userOf(page);
    const logIn = async (account) => {
      await press("Continue");
      await page.getByLabel("Account").fill(account);
      await press("Log in");
    };
    const sessions = async () => (await sql(server.databaseUrl, 'select from "Session"')).length;
    const inside = () => page.getByRole("link", { name: "Sign out" }).first().waitFor();
    await page.goto(settings.signInUrl);
    await page.getByLabel("Hospital").waitFor();
    await look(page, "sign-on");
    await logIn("porter");
    await see("in no group that may use edtwin");

    for (const [claims, fault] of [
      [{ aud: "south" }, '"aud"'],
      [{ aud: ["north", "another-program"], azp: "another-program" }, '"azp"'],
      [{ iss: `${provider.issuer}/another` }, '"iss"'],
    ]) {
      provider.meddle = (usual) => ({ ...usual, ...claims });
      await page.context().clearCookies();
      await logIn("admin");
      await see("did not confirm who you are");
      expect([await sessions(), await north.query("{ signOn { lastFailure } }")]).toEqual([
        0,
        { lastFailure: expect.stringContaining(fault) },
      ]);
    }
    provider.meddle = undefined;

    await logIn("admin");
    await inside();
    expect([page.url().includes("session="), await page.evaluate(() => document.cookie)]).toEqual([false, ""]);
    // A link from anywhere carries at most the cookie.
    const tab = await page.context().newPage();
    expect((await tab.goto(new URL("/export.zip", server.url).href)).status()).toBe(401);
    await tab.close();

    // The provider still knows them, so one click brings them back to the same page.
    await north.query("mutation { endSessions }");
    await page.evaluate(() => location.assign("#/account?tab=keys"));
    await see("Your session has ended");
    await press("Continue");
    await inside();
    expect(new URL(page.url()).hash).toBe("#/account?tab=keys");

    await follow("Sign out");
    await expect.poll(sessions, { timeout: 60_000 }).toBe(0);
    await press("Continue");
    await page.getByLabel("Account").waitFor();

    await page.goto(settings.signInUrl);
    await press("Use a key instead");
    await page.getByLabel("API key").fill(north.apiKey);
    await press("Sign in");
    await inside();
    const hosts = new Set(requested.filter((url) => url.startsWith("http")).map((url) => new URL(url).hostname));
    expect([...hosts].sort()).toEqual(["127.0.0.1", "localhost"]);
  }));
