import { Button, Center, PasswordInput, Stack, Text, Title } from "@mantine/core";
import { QueryClientProvider, useQuery } from "@tanstack/react-query";
import { type ReactNode, useLayoutEffect, useMemo, useState } from "react";
import { ApiError, Client, request } from "../../src/client.ts";
import { graphql } from "../../src/graphql.ts";
import { redirect, useAddress } from "../address.ts";
import { newQueryClient } from "../api/hooks.ts";
import { SessionContext } from "../api/session.ts";
import { Problem, Waiting } from "../parts/states.tsx";
import { Brand } from "./shell.tsx";

const STORED_KEY = "edtwin key";
const SESSION = graphql("query { hospital { name } role arePricesSet prices { currency } }");

function SignIn({ error, onKey }: { error?: Error; onKey(key: string): void }): ReactNode {
  const isRefused = error instanceof ApiError && ["UNAUTHENTICATED", "FORBIDDEN"].includes(error.code);
  return (
    <Center component="main" mih="100dvh" p="md">
      <form
        className="panel"
        style={{ width: 400, padding: 28 }}
        onSubmit={(event) => {
          event.preventDefault();
          onKey(String(new FormData(event.currentTarget).get("key")).trim());
        }}
      >
        <Stack>
          <Brand />
          <Title order={1}>Sign in</Title>
          <Text c="dimmed" size="sm">
            Your administrator has given you an API key. It is kept in this browser until you sign out.
          </Text>
          <PasswordInput label="API key" name="key" required withAsterisk={false} autoComplete="off" />
          <Problem
            error={isRefused ? "That key does not open a hospital. It may have expired or been revoked." : error}
          />
          <Button type="submit">Sign in</Button>
        </Stack>
      </form>
    </Center>
  );
}

function Opened({
  client,
  onKey,
  children,
}: {
  client: Client;
  onKey(key: string): void;
  children: ReactNode;
}): ReactNode {
  const { data, error } = useQuery({ queryKey: ["session"], queryFn: () => request(client, SESSION, {}) });
  const session = useMemo(
    () =>
      data && {
        client,
        hospital: data.hospital.name,
        mayChange: data.role !== "VIEWER",
        isAdmin: data.role === "ADMIN",
        currency: data.arePricesSet ? data.prices.currency : undefined,
      },
    [client, data],
  );
  const isPassing = error instanceof ApiError && error.isPassing;
  if (error && !(session && isPassing)) return <SignIn error={error} onKey={onKey} />;
  return session ? <SessionContext.Provider value={session}>{children}</SessionContext.Provider> : <Waiting />;
}

/** Shows its children to whoever has a key that opens a hospital. */
export function SignedIn({ children }: { children: ReactNode }): ReactNode {
  const [{ key, attempt }, setSignIn] = useState({ key: localStorage.getItem(STORED_KEY) ?? "", attempt: 0 });
  const { path } = useAddress();
  const linked = path === "/sign-out" ? "" : /^key=(.*)/.exec(path)?.[1];
  const signIn = (given: string): void => {
    localStorage.setItem(STORED_KEY, given);
    setSignIn({ key: given, attempt: attempt + 1 });
  };
  // The part after # is never sent to a server. A key is taken out of it at once, so that it is not passed on in a link.
  useLayoutEffect(() => {
    if (linked === undefined) return;
    signIn(linked);
    redirect("/");
  });
  if (linked !== undefined) return null;
  return key ? (
    <WithKey key={attempt} apiKey={key} onKey={signIn}>
      {children}
    </WithKey>
  ) : (
    <SignIn onKey={signIn} />
  );
}

/** Each key has a cache of its own, so that nothing of one hospital's is shown to the next. */
function WithKey({ apiKey, ...rest }: { apiKey: string; onKey(key: string): void; children: ReactNode }): ReactNode {
  const [queries] = useState(newQueryClient);
  const [client] = useState(() => new Client(new URL("/graphql", location.href).href, apiKey));
  return (
    <QueryClientProvider client={queries}>
      <Opened client={client} {...rest} />
    </QueryClientProvider>
  );
}
