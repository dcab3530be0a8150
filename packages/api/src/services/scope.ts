import type { Prices } from "@edtwin/twin";
import type { RunDriver } from "../runs/driver.ts";
import { audit } from "../store/audit.ts";
import type { HospitalCaller } from "../store/keys.ts";
import type { Store, Tenant } from "../store/store.ts";
import type { Downloads, Uploads } from "../uploads.ts";
import type { WorkerPool } from "../workers/pool.ts";

export interface ImportJob extends Pick<HospitalCaller, "hospitalId" | "keyId"> {
  readonly importId: string;
}

export interface Backend {
  readonly store: Store;
  readonly runner: RunDriver;
  readonly uploads: Uploads;
  readonly downloads?: Downloads;
  /** For a request's own heavy work, which would otherwise hold up every other request. */
  readonly requestWorkers: Pick<WorkerPool, "run">;
  /** Likewise, for reading uploads. */
  readonly readers: Pick<WorkerPool, "run">;
  readonly prices: Prices;
  /** Has the import carried out somewhere, and does not wait for it. */
  beginImport(job: ImportJob): Promise<void>;
}

/** One hospital's way into the backend. The modules beside this one say what it can do; routes only translate. */
export class Scope {
  readonly hospitalId: string;

  constructor(
    readonly backend: Backend,
    readonly caller: Pick<HospitalCaller, "hospitalId" | "keyId">,
  ) {
    this.hospitalId = caller.hospitalId;
  }

  /** Runs a verb of the store for this hospital. */
  ask<Args extends unknown[], Value>(
    verb: (tenant: Tenant, ...args: Args) => Promise<Value>,
    ...args: Args
  ): Promise<Value> {
    return this.backend.store.forHospital(this.hospitalId, (tenant) => verb(tenant, ...args));
  }

  /** As `ask`, and in the same transaction it enters the action, on what the work returns, in the audit log. */
  audited<Subject extends { readonly id: string }>(
    action: string,
    work: (tenant: Tenant) => Promise<Subject>,
  ): Promise<Subject> {
    return this.ask(async (tenant) => {
      const subject = await work(tenant);
      await audit(tenant, this.caller.keyId, action, subject.id);
      return subject;
    });
  }
}
