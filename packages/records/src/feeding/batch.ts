import { InputError } from "@edtwin/sim";
import { checkVersion, HISTORY_VERSION, type StoredVisit, type VisitHistory } from "./history.ts";

const MAX_LINKS = 200;

/** The rows of a batch, with all that they are linked to. */
export class Batch {
  readonly stored = new Map<string, StoredVisit>();
  readonly histories = new Map<string, VisitHistory>();
  /** The keys that the feed has spoken of. */
  readonly touched = new Set<string>();
  /** New rows that have no id. */
  readonly anonymous = new Set<string>();

  add(rows: readonly StoredVisit[]): void {
    for (const row of rows.filter(({ key }) => !this.stored.has(key))) {
      this.stored.set(row.key, row);
      this.histories.set(row.key, { ...checkVersion(row.history) });
    }
  }

  /** To be changed by replacing its fields. The key must be among those that were loaded, or be new. */
  history(key: string): VisitHistory {
    const history = this.histories.get(key) ?? { version: HISTORY_VERSION };
    this.histories.set(key, history);
    this.touched.add(key);
    return history;
  }

  link(kind: "aliases" | "relatives", a: string, b: string): void {
    for (const [from, to] of a === b
      ? []
      : [
          [a, b],
          [b, a],
        ]) {
      const history = this.history(from);
      const links = [...new Set([...(history[kind] ?? []), to])];
      if (links.length > MAX_LINKS)
        throw new InputError(
          `A visit is linked to more than ${MAX_LINKS} others. Check that each visit has a number of its own.`,
        );
      history[kind] = links;
    }
  }

  /** The keys of each visit, in order. */
  groups(): string[][] {
    const seen = new Set<string>();
    return [...this.histories.keys()].flatMap((first) => {
      if (seen.has(first)) return [];
      const keys = new Set([first]);
      for (const key of keys) for (const alias of this.histories.get(key)?.aliases ?? []) keys.add(alias);
      for (const key of keys) seen.add(key);
      return [[...keys].filter((key) => this.histories.has(key)).sort()];
    });
  }
}
