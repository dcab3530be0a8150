import { Thread } from "./thread";

/** Waiting threads in order. A newcomer walks up from the back, which is seldom far. */
export class WaitLine {
  first: Thread | null = null;
  last: Thread | null = null;

  add(thread: Thread): void {
    let before = this.last;
    let after: Thread | null = null;
    while (before && thread.goesBefore(before)) {
      after = before;
      before = before.before;
    }
    thread.line = this;
    this.link(before, thread);
    this.link(thread, after);
  }

  remove(thread: Thread): void {
    this.link(thread.before, thread.after);
  }

  /** Puts `after` right behind `before`; null is an end of the line. A branch on that would often be mispredicted. */
  private link(before: Thread | null, after: Thread | null): void {
    const line = changetype<usize>(this);
    const front = changetype<usize>(before);
    const back = changetype<usize>(after);
    store<usize>(select<usize>(front + offsetof<Thread>("after"), line + offsetof<WaitLine>("first"), front), back);
    store<usize>(select<usize>(back + offsetof<Thread>("before"), line + offsetof<WaitLine>("last"), back), front);
  }
}
