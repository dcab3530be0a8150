/** Steps that have parts, and the handlers of the exceptions that those parts throw. */

import { ifElse, ONE, ZERO } from "../expression/expression.ts";
import { suggest } from "../input-error.ts";
import type { Handler, Step, Steps } from "../model/schema.ts";
import type { Where } from "../model/where.ts";
import { NONE, Op } from "../portable/instructions.ts";
import { Label } from "./assembler.ts";
import type { Emitter } from "./emitter.ts";
import { Escape, type Frame } from "./frame.ts";
import { compileLeaf } from "./leaf-steps.ts";
import { compileShares } from "./shares.ts";
import { nameOf, type StepKind } from "./step-form.ts";

export type CompileSteps = (steps: Steps, frame: Frame, where: Where) => void;

/** A part that can fail, and where `continue` then leads. The last alternative of a try has no `next`. */
interface Failure {
  readonly exceptions: ReadonlySet<string>;
  readonly next: Label | undefined;
}

/** The locals of a body: two for a choice or a fork, and one for the part that failed. */
const LOCALS = 3;

/** Compiles what one step does, with its handlers. */
export class Body {
  private readonly end = new Label();
  private readonly caught = new Escape();
  private readonly failures: Failure[] = [];
  private readonly local: number;
  private readonly failedPart: number;

  constructor(
    private readonly emitter: Emitter,
    private readonly steps: CompileSteps,
    private readonly step: Step,
    private readonly outer: Frame,
    private readonly where: Where,
  ) {
    this.local = outer.local;
    this.failedPart = outer.local + 2;
  }

  /** `recheck` emits the step's prerequisite, which a restart runs again. */
  compile(kind: StepKind, recheck: (frame: Frame) => void): void {
    const { emitter, step, where } = this;
    const { asm } = emitter.sections;
    const start = asm.mark();
    if (step.sequence) this.sequence(step.sequence, where.at("sequence"));
    else if (step.parallel) this.parallel(step.parallel, where.at("parallel"));
    else if (step.choice) this.choice(step.choice, where.at("choice"));
    else if (step.try) this.alternatives(step.try, where.at("try"));
    else this.part((frame) => compileLeaf(emitter, step, frame, where), this.end);
    if (kind === "try" && !step.handlers?.some(({ then }) => then === "continue")) {
      where.at("try").fail('a try needs a handler with "then: continue" to reach its next alternative.');
    }
    if (step.handlers?.length) this.handlers(step.handlers, start, recheck);
    asm.mark(this.end);
  }

  private get frame(): Frame {
    const { step, emitter, outer } = this;
    return step.handlers?.length || step.choice || step.parallel ? emitter.reserveLocals(outer, LOCALS) : outer;
  }

  private part(emit: (frame: Frame) => void, next: Label | undefined): void {
    const { emitter, frame } = this;
    if (!this.step.handlers?.length) {
      emit(frame);
      return;
    }
    emitter.guard({ ...frame, escape: this.caught }, emit, (exceptions) => {
      emitter.setLocal(this.failedPart, this.failures.push({ exceptions, next }) - 1);
    });
  }

  private sequence(parts: readonly Steps[], where: Where): void {
    for (const [index, part] of parts.entries()) {
      const next = new Label();
      this.part((frame) => this.steps(part, frame, where.at(index)), next);
      this.emitter.sections.asm.mark(next);
    }
  }

  private alternatives(parts: readonly Steps[], where: Where): void {
    const { asm } = this.emitter.sections;
    for (const [index, part] of parts.entries()) {
      const next = new Label();
      this.part((frame) => this.steps(part, frame, where.at(index)), index < parts.length - 1 ? next : undefined);
      asm.emit(Op.Jump, this.end);
      asm.mark(next);
    }
  }

  private parallel(branches: readonly Steps[], where: Where): void {
    const { emitter, local } = this;
    const { asm, claims } = emitter.sections;
    this.part((frame) => {
      emitter.setLocal(local, 0);
      emitter.setLocal(local + 1, 0);
      let canFail = false;
      const claimsByBranch = branches.map((branch, index) => {
        const firstClaim = claims.specs.length;
        const entry = emitter.thread(frame.inBackground, (own) => {
          this.steps(branch, own, where.at(index));
          asm.emit(Op.EndBranch, 0);
          asm.mark(own.escape.label);
          asm.emit(Op.EndBranch, 1);
          own.escape.passTo(frame.escape);
          canFail ||= own.escape.exceptions.size > 0;
        });
        asm.emit(Op.Fork, entry, local);
        return claims.specs.slice(firstClaim);
      });
      claims.shareThePatient(claimsByBranch);
      asm.emit(Op.Join, local);
      if (canFail) asm.emit(Op.JumpIfBranchFailed, local, frame.escape.label);
    }, this.end);
  }

  private choice(branches: readonly Step[], where: Where): void {
    const { emitter, local } = this;
    const { asm, scope } = emitter.sections;
    const isRandom = branches.some(({ share }) => share !== undefined);
    if (!isRandom && !this.step.handlers?.length) {
      this.firstThatHolds(branches, where);
      return;
    }
    const shares = isRandom
      ? compileShares(
          scope,
          branches.map(({ share }, index) => [
            share ?? where.at(index).fail('every branch of this choice needs a "share", or none does.'),
            where.at(index, "share"),
          ]),
          where,
        )
      : branches.map(() => ONE);
    const entries = branches.map(() => new Label());
    const offers = branches.flatMap(({ when = true }, index) => {
      const weight = ifElse(scope.value(when, where.at(index, "when")), shares[index], ZERO);
      return [asm.value(weight), entries[index]];
    });
    emitter.setLocal(local, 0);
    const offer = asm.mark();
    const draw = isRandom ? asm.draw(`choice ${nameOf(this.step)}`) : NONE;
    asm.emit(Op.Choose, local, draw, asm.place(where), this.end, branches.length, ...offers);
    for (const [index, { share: _share, when: _when, ...branch }] of branches.entries()) {
      asm.mark(entries[index]);
      this.part((frame) => this.steps(branch, frame, where.at(index)), offer);
      asm.emit(Op.Jump, this.end);
    }
  }

  /** A choice without shares, to which no handler comes back for another branch. */
  private firstThatHolds(branches: readonly Step[], where: Where): void {
    const { asm, scope } = this.emitter.sections;
    for (const [index, { when = true, ...branch }] of branches.entries()) {
      const next = new Label();
      asm.jumpUnless(scope.value(when, where.at(index, "when")), next);
      this.steps(branch, this.frame, where.at(index));
      if (index < branches.length - 1) asm.emit(Op.Jump, this.end);
      asm.mark(next);
    }
  }

  private handlers(handlers: readonly Handler[], start: Label, recheck: (frame: Frame) => void): void {
    const { emitter, caught, outer, frame } = this;
    const { asm } = emitter.sections;
    asm.emit(Op.Jump, this.end);
    asm.mark(caught.label);
    const entries = handlers.map(({ on }, index) => {
      if (!caught.exceptions.delete(on)) {
        const problem = `nothing within this step throws "${on}", or an earlier handler has it.`;
        this.where.at("handlers", index, "on").fail(problem + suggest(on, caught.exceptions.keys()));
      }
      const entry = new Label();
      asm.emit(Op.Catch, emitter.exceptionId(on), entry);
      return entry;
    });
    caught.passTo(outer.escape);
    asm.emit(Op.Jump, outer.escape.label);
    for (const [index, handler] of handlers.entries()) {
      const where = this.where.at("handlers", index);
      asm.mark(entries[index]);
      if (handler.do) this.steps(handler.do, frame, where.at("do"));
      if (handler.then === "complete") asm.emit(Op.Jump, this.end);
      else if (handler.then === "rethrow") emitter.raise(handler.on, outer, where);
      else if (handler.then === "continue") this.continueAfter(handler.on, where);
      else {
        recheck(frame);
        asm.emit(Op.Loop, asm.place(where), start);
      }
    }
  }

  private continueAfter(exception: string, where: Where): void {
    const failures = [...this.failures.entries()].filter(([, { exceptions }]) => exceptions.has(exception));
    for (const [index, { next }] of failures) {
      if (next) this.emitter.sections.asm.emit(Op.JumpIfLocal, this.failedPart, index, next);
    }
    if (failures.some(([, { next }]) => !next)) this.emitter.raise(exception, this.outer, where);
  }
}
