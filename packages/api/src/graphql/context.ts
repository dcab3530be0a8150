import DataLoader from "dataloader";
import { Refusal } from "../errors.ts";
import { type Backend, Scope } from "../services/scope.ts";
import { type Candidate, listCandidates } from "../store/candidates.ts";
import { findDatasets } from "../store/datasets.ts";
import { findDepartments } from "../store/departments.ts";
import { type Caller, ROLES } from "../store/keys.ts";
import { findModels } from "../store/models.ts";
import type { Tenant } from "../store/store.ts";

/** `ANYONE` is any valid key. */
export type Access = Caller["role"] | "ANYONE";

/** For a field's `extensions`: a FEEDER may use it too. Its service must hold that key to its department. */
export const FEEDS = { isOpenToFeeders: true };

export function requireAccess({ role }: Caller, needed: Access, isOpenToFeeders = false): void {
  if (role === "FEEDER" && isOpenToFeeders) return;
  const rank = (name: Access): number => (ROLES as readonly string[]).indexOf(name);
  if (needed === "ANYONE" || role === needed || (rank(needed) >= 0 && rank(role) > rank(needed))) return;
  throw new Refusal("FORBIDDEN", `This takes a key with the role ${needed}, and this key's role is ${role}.`);
}

/** One request: who asks, and loaders that fetch for a whole page of runs at once. */
export class Context {
  readonly datasets = this.loaderOf(findDatasets);
  readonly departments = this.loaderOf(findDepartments);
  readonly models = this.loaderOf(findModels);
  readonly candidates = new DataLoader<string, Candidate[]>(
    async (runIds) => {
      const candidates = await this.scope.ask(listCandidates, runIds);
      return runIds.map((id) => candidates.filter(({ runId }) => runId === id));
    },
    { cache: false },
  );

  constructor(
    readonly backend: Backend,
    readonly caller: Caller,
    /** How the client reaches this server, for the URLs that it is given. */
    readonly origin: string,
    /** For a subscription: whether the client still listens, with a key that still works. */
    readonly isWanted: () => Promise<boolean>,
    /** Aborts when the response has been sent or the client has left. */
    private readonly signal: AbortSignal,
  ) {}

  get scope(): Scope {
    const { caller } = this;
    if (caller.role === "OPERATOR")
      throw new Refusal("FORBIDDEN", "An operator's key gives no access to a hospital's data.");
    return new Scope(this.backend, caller, this.signal);
  }

  private loaderOf<Row extends { id: string }>(
    find: (tenant: Tenant, ids: readonly string[]) => Promise<Row[]>,
  ): DataLoader<string, Row> {
    return new DataLoader<string, Row>(async (ids) => {
      const rows = await this.scope.ask(find, ids);
      return ids.map(
        (id) => rows.find((row) => row.id === id) ?? new Refusal("NOT_FOUND", "It has just been deleted."),
      );
    });
  }
}
