/** Serves next the hospital that has had the least time, so that a large run cannot starve another's small one. */
export class FairQueue<Item extends { readonly hospitalId: string }> {
  private readonly lines = new Map<string, { items: Item[]; seconds: number; usualSeconds: number }>();
  /** The time of the hospital that was served last. One that comes back after a pause starts from here, without credit. */
  private front = 0;

  get isEmpty(): boolean {
    return [...this.lines.values()].every(({ items }) => items.length === 0);
  }

  all(): Item[] {
    return [...this.lines.values()].flatMap(({ items }) => items);
  }

  add(item: Item): void {
    const line = this.lines.get(item.hospitalId) ?? { items: [], seconds: 0, usualSeconds: 0.05 };
    this.lines.set(item.hospitalId, line);
    line.seconds = Math.max(line.seconds, this.front);
    line.items.push(item);
  }

  /** The queue must not be empty. The item is charged at once, with the time that the hospital's latest one took. */
  take(): Item {
    const waiting = [...this.lines.values()].filter(({ items }) => items.length > 0);
    const line = waiting.reduce((least, other) => (other.seconds < least.seconds ? other : least));
    this.front = line.seconds;
    line.seconds += line.usualSeconds;
    return line.items.shift() as Item;
  }

  charge(hospitalId: string, seconds: number): void {
    const line = this.lines.get(hospitalId);
    if (line) line.usualSeconds = seconds;
  }

  drop(isDropped: (item: Item) => boolean): void {
    for (const line of this.lines.values()) line.items = line.items.filter((item) => !isDropped(item));
  }
}
