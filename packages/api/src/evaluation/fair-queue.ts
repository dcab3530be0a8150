interface Line<Item> {
  items: Item[];
  /** The time that the hospital has had. */
  seconds: number;
  /** How long its latest item took, as the estimate for its next. */
  latestSeconds: number;
}

/** Serves next the hospital that has had the least time, so that a large run cannot starve another's small one. */
export class FairQueue<Item extends { readonly hospitalId: string }> {
  private readonly lines = new Map<string, Line<Item>>();
  /** The time of the hospital that was served last. One that was idle starts from here, so it saves up no credit. */
  private startingSeconds = 0;

  get isEmpty(): boolean {
    return [...this.lines.values()].every(({ items }) => items.length === 0);
  }

  all(): Item[] {
    return [...this.lines.values()].flatMap(({ items }) => items);
  }

  add(item: Item): void {
    const line = this.lines.get(item.hospitalId) ?? { items: [], seconds: 0, latestSeconds: 0.05 };
    this.lines.set(item.hospitalId, line);
    line.seconds = Math.max(line.seconds, this.startingSeconds);
    line.items.push(item);
  }

  /** The queue must not be empty. */
  take(): Item {
    return this.takeAmong(() => true) as Item;
  }

  /** Undefined if no eligible hospital waits. The item is charged at once with an estimate, which `charge` corrects. */
  takeAmong(isEligible: (hospitalId: string) => boolean): Item | undefined {
    let next: Line<Item> | undefined;
    for (const [hospitalId, line] of this.lines) {
      if (line.items.length > 0 && isEligible(hospitalId) && (!next || line.seconds < next.seconds)) next = line;
    }
    if (!next) return undefined;
    this.startingSeconds = next.seconds;
    next.seconds += next.latestSeconds;
    return next.items.shift();
  }

  /** Says how long an item of the hospital took. */
  charge(hospitalId: string, seconds: number): void {
    const line = this.lines.get(hospitalId);
    if (!line) return;
    line.seconds += seconds - line.latestSeconds;
    line.latestSeconds = seconds;
  }

  drop(isDropped: (item: Item) => boolean): void {
    for (const line of this.lines.values()) line.items = line.items.filter((item) => !isDropped(item));
  }
}
