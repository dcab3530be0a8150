/**
 * Applies one file or request to a department. It changes the histories of a batch of keys at a time, rebuilds their visits
 * and stores them.
 */
import { isDeepStrictEqual } from "node:util";
import { DEFAULT_MAX_STAY_HOURS, type ReadOptions } from "../options.ts";
import { Batch } from "./batch.ts";
import { Conventions } from "./conventions.ts";
import {
  CHANNEL_BITS,
  type Channel,
  type FeedCounts,
  type StoredVisit,
  type VisitHistory,
  type VisitStore,
} from "./history.ts";
import { MessageValues } from "./message-values.ts";
import { type Rebuilding, rebuild } from "./rebuild.ts";
import { groupBy, inBatches, likeness, type Values, valuesOf, visitWith } from "./values.ts";

/** When a feed's conventions change, this many of the latest visits are rebuilt. Conventions settle long before a feed has so many. */
const REBUILT_VISITS = 20_000;
const CHANNELS = ["export", "events", "hl7", "fhir"] as const satisfies Channel[];

export interface FeedSettings {
  readonly timezone: string;
  /** For exports, and for FHIR and HL7. */
  readonly mapping: ReadOptions;
  readonly messageMapping?: ReadOptions;
}

export interface FeedResult extends Readonly<FeedCounts> {
  readonly notes: readonly string[];
}

const isVisit = (row: StoredVisit | undefined): row is StoredVisit =>
  row !== undefined && !Number.isNaN(row.visit.arrival);

/** As it comes back from the store. */
const plain = (history: VisitHistory): VisitHistory => JSON.parse(JSON.stringify(history));

export class Feeding {
  readonly counts: FeedCounts = { added: 0, updated: 0, unchanged: 0, removed: 0 };
  readonly notes: string[] = [];
  readonly messageOptions: ReadOptions;
  readonly messages: MessageValues;
  private readonly maxStayHours: number;

  private constructor(
    readonly store: VisitStore,
    { timezone, mapping, messageMapping }: FeedSettings,
    private readonly channel: Channel,
    readonly conventions: Conventions,
  ) {
    this.messageOptions = { ...messageMapping, timezone: messageMapping?.timezone ?? timezone };
    this.messages = new MessageValues(this.messageOptions, conventions);
    this.maxStayHours = Math.max(
      ...[mapping, this.messageOptions].map((own) => own.maxStayHours ?? DEFAULT_MAX_STAY_HOURS),
    );
  }

  static async run(
    store: VisitStore,
    settings: FeedSettings,
    channel: Channel,
    work: (feeding: Feeding) => Promise<void>,
  ): Promise<FeedResult> {
    const feeding = new Feeding(store, settings, channel, await Conventions.load(store));
    await work(feeding);
    await feeding.followConventions();
    await feeding.conventions.save(store);
    return { ...feeding.counts, notes: [...feeding.notes, ...feeding.messages.notes()] };
  }

  /** Adds the rows with these keys to a batch, and those that any of its rows are linked to. */
  async open(keys: readonly string[], batch = new Batch()): Promise<Batch> {
    const asked = new Set(batch.stored.keys());
    for (let wanted = keys; ; wanted = []) {
      const links = [...batch.stored.values()].flatMap(({ history }) => [
        ...(history.aliases ?? []),
        ...(history.relatives ?? []),
      ]);
      const missing = [...new Set([...wanted, ...links])].filter((key) => !asked.has(key));
      if (missing.length === 0) return batch;
      for (const key of missing) asked.add(key);
      batch.add(await this.store.load(missing));
    }
  }

  async commit(batch: Batch): Promise<void> {
    await this.write(batch, this.messages, this.counts);
    await this.followConventions();
  }

  async remove(rows: readonly StoredVisit[]): Promise<void> {
    for (const { history } of rows) this.countTraits(history.traits, undefined);
    for (const some of inBatches(rows)) await this.store.remove(some.map(({ key }) => key));
    this.counts.removed += rows.length;
  }

  /** Building visits again can change what they show once more, as when a unit turns out to be a ward. */
  private async followConventions(): Promise<void> {
    for (let round = 0; round < 2 && this.conventions.takeChange(); round++) {
      const messages = new MessageValues(this.messageOptions, this.conventions);
      for (const keys of inBatches(await this.store.messageKeys(REBUILT_VISITS)))
        await this.write(await this.open(keys), messages, { ...this.counts });
    }
  }

  private countTraits(former: VisitHistory["traits"], present: VisitHistory["traits"]): void {
    for (const format of ["fhir", "hl7"] as const)
      this.conventions.countTraits(format, former?.[format], present?.[format]);
  }

  private async write(batch: Batch, messages: MessageValues, counts: FeedCounts): Promise<void> {
    const { conventions, maxStayHours, channel } = this;
    const rebuilding: Rebuilding = {
      conventions,
      messages,
      maxStayHours,
      channel,
      historyOf: (key) => batch.histories.get(key),
    };
    const visits = batch.groups().map((keys) => ({
      keys,
      before: keys.map((key) => batch.stored.get(key)).find(isVisit),
      ...rebuild(keys, rebuilding),
    }));
    const isAnonymous = (key: string): boolean =>
      batch.anonymous.has(key) || batch.stored.get(key)?.channels === CHANNEL_BITS.anonymous;
    const arrived = visits.filter(
      ({ keys, before, values }) => values.arrival !== undefined && !before && !isAnonymous(keys[0]),
    );
    for (const [visit, twin] of await this.takeAnonymousTwins(arrived)) {
      batch.history(visit.keys[0]).export ??= twin.history.export;
      Object.assign(visit, rebuild(visit.keys, rebuilding), { before: twin });
    }
    const rows: StoredVisit[] = [];
    for (const { keys, before, values, isCancelled, precedence, traits } of visits) {
      const histories = keys.map((key) => batch.histories.get(key) as VisitHistory);
      const isLinked = histories.some(({ aliases, relatives, isShared }) => aliases ?? relatives ?? isShared);
      const isStray = values.arrival === undefined && !isCancelled && !isLinked;
      const bits = CHANNELS.reduce(
        (all, name) => all | (histories.some((own) => own[name]) ? CHANNEL_BITS[name] : 0),
        isStray ? CHANNEL_BITS.stray : 0,
      );
      for (const [at, key] of keys.entries()) {
        const history = plain({
          ...histories[at],
          precedence: at === 0 ? precedence : undefined,
          traits: at === 0 ? traits : undefined,
        });
        const row = {
          key,
          visit: visitWith(at === 0 ? values : {}),
          channels: isAnonymous(key) ? CHANNEL_BITS.anonymous : bits,
          history,
        };
        this.countTraits(histories[at].traits, history.traits);
        if (!isDeepStrictEqual(row, batch.stored.get(key))) rows.push(row);
      }
      if (values.arrival === undefined) counts.removed += Number(before !== undefined);
      else if (!before) counts.added++;
      else if (!isDeepStrictEqual(visitWith(values), before.visit)) counts.updated++;
      else if (keys.some((key) => batch.touched.has(key))) counts.unchanged++;
    }
    await this.store.save(rows);
  }

  /** A visit that an export has brought without an id may now come with one. Its old row is deleted. */
  private async takeAnonymousTwins<New extends { values: Values }>(
    visits: readonly New[],
  ): Promise<Map<New, StoredVisit>> {
    const twins = new Map<New, StoredVisit>();
    if (visits.length === 0) return twins;
    const byMinute = groupBy(visits, ({ values }) => Math.floor(values.arrival ?? 0));
    const pairs = (await this.store.loadAnonymous([...byMinute.keys()])).flatMap((row) =>
      (byMinute.get(Math.floor(row.visit.arrival)) ?? []).map((visit) => ({
        visit,
        row,
        score: likeness(visit.values, valuesOf(row.visit)),
      })),
    );
    const taken = new Set<string>();
    for (const { visit, row, score } of pairs.sort((a, b) => b.score - a.score)) {
      if (score <= 0 || twins.has(visit) || taken.has(row.key)) continue;
      twins.set(visit, row);
      taken.add(row.key);
    }
    if (taken.size > 0) await this.store.remove([...taken]);
    return twins;
  }
}
