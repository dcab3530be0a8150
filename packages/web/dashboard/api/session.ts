import { createContext, useContext } from "react";
import type { Client } from "../../src/client.ts";

export interface Session {
  readonly client: Client;
  readonly hospital: string;
  /** An analyst or an admin. */
  readonly mayChange: boolean;
  readonly isAdmin: boolean;
  /** Undefined where the operator has set no prices. Then no page shows a cost. */
  readonly currency?: string;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  return useContext(SessionContext) as Session;
}
