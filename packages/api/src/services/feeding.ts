/** Feeds a department. Each file or request is one transaction, so it is applied whole or not at all. */
import type { Export, QualityReport, ReadOptions } from "@edtwin/records";
import {
  type Channel,
  type FedMessages,
  type FedTable,
  Feeding,
  type FeedResult,
  feedEvents,
  feedExport,
  feedMessages,
  type VisitEvent,
} from "@edtwin/records/feeding";
import { checkTimeZone } from "@edtwin/records/settings";
import { DAY, InputError } from "@edtwin/sim";
import { required } from "../errors.ts";
import { audit } from "../store/audit.ts";
import {
  changeDepartment,
  type Department,
  findDepartment,
  findDepartmentNamed,
  idSecretOf,
  lockDepartment,
} from "../store/departments.ts";
import type { Tenant } from "../store/store.ts";
import { lockFeed, removeOldStrays, visitStore } from "../store/visit-store.ts";
import type { Scope } from "./scope.ts";
import { minutesOf } from "./status.ts";

export const MAX_EVENTS = 1000;
/** A time that lies further in the future than this cannot be explained by a wrong clock. */
const AHEAD_MINUTES = DAY;
const MAX_ID_CHARACTERS = 200;

export interface FileFeed {
  readonly departmentId: string;
  readonly overwrites?: boolean;
}

/** It holds counts and the names of columns, and no cell of the file. */
export interface FileFeedResult extends FeedResult {
  readonly mapping: Readonly<Record<string, string>>;
  readonly quality?: QualityReport;
}

export interface IdentifiedEvent extends VisitEvent {
  readonly visitId: string;
}

/** The end of each department's queue in this process. Feeds wait here, where they hold no connection to the database. */
const queues = new Map<string, Promise<unknown>>();

function inTurn<Value>(name: string, work: () => Promise<Value>): Promise<Value> {
  const done = (queues.get(name) ?? Promise.resolve()).then(work);
  const last: Promise<unknown> = done.catch(() => {}).then(() => queues.get(name) === last && queues.delete(name));
  queues.set(name, last);
  return done;
}

/** A key that is limited to one department learns nothing of the others. */
function mayFeed({ caller }: Scope, department: Department | undefined): department is Department {
  return department !== undefined && (caller.departmentId ?? department.id) === department.id;
}

export async function departmentIdNamed(scope: Scope, name: string): Promise<string | undefined> {
  const department = await scope.ask(findDepartmentNamed, name);
  return mayFeed(scope, department) ? department.id : undefined;
}

export async function departmentToFeed(scope: Scope, id: string): Promise<Department> {
  const found = await scope.ask(findDepartment, id);
  const department = required(mayFeed(scope, found) && found, "department", id);
  if (department.isSynthetic)
    throw new InputError(`${department.name} is synthetic and feeds itself. Create a department for real visits.`);
  return department;
}

/** `finish` is the last step of the same transaction. */
function feed(
  scope: Scope,
  { id, timezone, settings }: Department,
  channel: Channel,
  work: (feeding: Feeding) => Promise<void>,
  finish?: (tenant: Tenant, result: FeedResult) => Promise<void>,
): Promise<FeedResult> {
  return inTurn(id, () =>
    scope.ask(async (tenant) => {
      await lockFeed(tenant, id);
      const store = visitStore(tenant, id, required(await idSecretOf(tenant, id), "department", id));
      const result = await Feeding.run(store, { ...settings, timezone }, channel, work);
      await finish?.(tenant, result);
      await changeDepartment(tenant, id, { lastFedAt: scope.backend.clock() });
      return result;
    }),
  );
}

export function feedPosted(scope: Scope, department: Department, messages: FedMessages): Promise<FeedResult> {
  return feed(scope, department, messages.format, (feeding) => feedMessages(feeding, messages));
}

export function applyTable(scope: Scope, department: Department, table: FedTable): Promise<FeedResult> {
  return feed(scope, department, "export", (feeding) =>
    feedExport(feeding, table, minutesOf(scope.backend.clock()), false),
  );
}

export async function feedVisitEvents(
  scope: Scope,
  id: string,
  events: readonly IdentifiedEvent[],
): Promise<FeedResult> {
  const department = await departmentToFeed(scope, id);
  if (events.length > MAX_EVENTS) throw new InputError(`Send at most ${MAX_EVENTS} events at once.`);
  const latest = minutesOf(scope.backend.clock()) + AHEAD_MINUTES;
  for (const [index, { visitId, at, recordedAt = at, acuity = 1 }] of events.entries()) {
    const fault =
      (!(visitId.trim() && visitId.length <= MAX_ID_CHARACTERS) &&
        `its visitId must have 1 to ${MAX_ID_CHARACTERS} characters`) ||
      (!(at > 0 && Math.max(at, recordedAt) <= latest) && "its time lies before 1970 or over a day in the future") ||
      (!(acuity >= 1 && acuity <= 5) && "its acuity must lie between 1 and 5");
    if (fault) throw new InputError(`Event ${index + 1}: ${fault}. Nothing was fed.`);
  }
  return feed(scope, department, "events", (feeding) => feedEvents(feeding, events));
}

/** Reads the file on a thread, and returns what applies it. That also saves how it was read, and calls `record`. */
export async function readFileFeed(
  scope: Scope,
  { departmentId: id, overwrites = false }: FileFeed,
  file: Export,
  stated: ReadOptions,
): Promise<(record: (tenant: Tenant, result: FileFeedResult) => Promise<void>) => Promise<void>> {
  const { backend, hospitalId, caller } = scope;
  const stored = await departmentToFeed(scope, id);
  // If the department's zone is still the default, a zone that comes with the first file becomes the department's.
  const isFirstZone = stored.timezone === "UTC" && stored.lastFedAt === null;
  const timezone = (isFirstZone && stated.timezone) || stored.timezone;
  checkTimeZone(timezone);
  const department = { ...stored, timezone };
  const fed = await backend.readers.run({ hospitalId }, "readFeed", {
    file,
    settings: { ...department.settings, timezone },
    stated,
  });
  const isExport = fed.format === "export";
  // A zone is saved only where it differs, so that the mapping follows a change of the department's.
  const options = { ...fed.options, timezone: fed.options.timezone === timezone ? undefined : fed.options.timezone };
  const change = isExport ? { mapping: options } : { messageMapping: options };
  const work = (feeding: Feeding): Promise<void> =>
    isExport
      ? feedExport(feeding, fed, minutesOf(backend.clock()) + AHEAD_MINUTES, overwrites)
      : feedMessages(feeding, fed);
  return async (record) => {
    await feed(
      scope,
      { ...department, settings: { ...department.settings, ...change } },
      fed.format,
      work,
      async (tenant, result) => {
        const { settings } = required(await lockDepartment(tenant, id), "department", id);
        await changeDepartment(tenant, id, { settings: { ...settings, ...change }, ...(isFirstZone && { timezone }) });
        await audit(tenant, caller.keyId, "feed", id, caller.person);
        await record(tenant, {
          ...result,
          mapping: fed.options.mapping ?? {},
          quality: isExport ? fed.quality : undefined,
        });
      },
    );
  };
}

/** A step of the upkeep. */
export function forgetOtherStays(scope: Scope, { id }: Department): Promise<void> {
  return scope.ask(removeOldStrays, id);
}
