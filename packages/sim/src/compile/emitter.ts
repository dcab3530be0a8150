import { constant } from "../expression/expression.ts";
import type { Where } from "../model/where.ts";
import { NONE, Op } from "../portable/instructions.ts";
import type { Milestone } from "../visits.ts";
import { type Assembler, Label } from "./assembler.ts";
import type { AttributeCompiler } from "./attributes.ts";
import type { ClaimCompiler } from "./claims.ts";
import type { DurationCompiler } from "./durations.ts";
import { Escape, type Frame } from "./frame.ts";
import type { Messages } from "./messages.ts";
import { type Program, type ResourceSpec, STEP_EVENTS, type StepEvent } from "./program.ts";
import type { Scope } from "./scope.ts";

export interface Sections {
  readonly scope: Scope;
  readonly asm: Assembler;
  readonly attributes: AttributeCompiler;
  readonly durations: DurationCompiler;
  readonly claims: ClaimCompiler;
  readonly messages: Messages;
  readonly resources: readonly ResourceSpec[];
  readonly bookNames: readonly string[];
}

/** What the compilers of the different kinds of step share: the other sections, and patterns of code. */
export class Emitter {
  readonly notedSteps: Program["notedSteps"][number][] = [];
  readonly stamped = new Set<Milestone>();
  locals = 0;
  holdings = 0;
  longestScaleMinutes = 0;
  canLeaveUnseen = false;
  private readonly exceptions = new Map<string, number>();

  constructor(
    readonly sections: Sections,
    private readonly traced: boolean,
  ) {}

  /** Returns the frame within which `count` locals, from `frame.local` on, are taken. */
  reserveLocals(frame: Frame, count: number): Frame {
    this.locals = Math.max(this.locals, frame.local + count);
    return { ...frame, local: frame.local + count };
  }

  reserveHoldings(frame: Frame, count: number): Frame {
    this.holdings = Math.max(this.holdings, frame.held + count);
    return { ...frame, held: frame.held + count };
  }

  setLocal(local: number, value: number): void {
    const { asm } = this.sections;
    asm.emit(Op.SetLocal, local, asm.value(constant(value)));
  }

  record(milestones: readonly Milestone[], where: Where): void {
    const { asm, scope } = this.sections;
    for (const milestone of milestones) {
      this.stamped.add(milestone);
      asm.emit(Op.Record, scope.milestoneColumn(milestone, where));
    }
  }

  /** Numbered from 1, since 0 means none. */
  exceptionId(name: string): number {
    if (!this.exceptions.has(name)) this.exceptions.set(name, this.exceptions.size + 1);
    return this.exceptions.get(name) ?? 0;
  }

  raise(name: string, frame: Frame, where: Where): void {
    if (!frame.escape.exceptions.has(name)) frame.escape.exceptions.set(name, where);
    this.sections.asm.emit(Op.Throw, this.exceptionId(name), frame.escape.label);
  }

  /** Emits `body`, and `cleanUp` on the way out of it by an exception. */
  guard(frame: Frame, body: (frame: Frame) => void, cleanUp: (exceptions: ReadonlySet<string>) => void): void {
    const { asm } = this.sections;
    const inner = new Escape();
    body({ ...frame, escape: inner });
    if (inner.exceptions.size === 0) return;
    const after = new Label();
    asm.emit(Op.Jump, after);
    asm.mark(inner.label);
    cleanUp(new Set(inner.exceptions.keys()));
    inner.passTo(frame.escape);
    asm.emit(Op.Jump, frame.escape.label);
    asm.mark(after);
  }

  /** Emits the code of another thread here, jumped over, and returns its entry. */
  thread(inBackground: boolean, body: (frame: Frame) => void): Label {
    const { asm } = this.sections;
    const after = new Label();
    asm.emit(Op.Jump, after);
    const entry = asm.mark();
    body({ escape: new Escape(), local: 0, held: 0, inBackground });
    asm.mark(after);
    return entry;
  }

  /** Returns the function that emits one step's events, which emits nothing unless a trace is wanted. */
  notes(name: string | undefined, claim: number = NONE): (event: StepEvent) => void {
    if (!this.traced || name === undefined) return () => {};
    const step = this.notedSteps.push({ name, claim }) - 1;
    return (event) => this.sections.asm.emit(Op.Note, step, STEP_EVENTS.indexOf(event));
  }
}

export function requireHandled({ escape: { exceptions } }: Frame, within: string): void {
  for (const [name, where] of exceptions) {
    where.fail(`nothing handles the exception "${name}". Add a handler to an enclosing step${within}.`);
  }
}
