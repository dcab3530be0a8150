import { DAY, HOUR } from "../local-time.ts";
import { isShared, type Model } from "../model/model.ts";
import { bindParameters, type ParameterValues } from "../model/parameters.ts";
import type { ModelDefinition } from "../model/schema.ts";
import type { Where } from "../model/where.ts";
import { AREAS, GRADES } from "../visits.ts";
import { arrivalKinds, compileArrivals, firstDayOf, replayedAttributes } from "./arrivals.ts";
import { Assembler } from "./assembler.ts";
import { AttributeCompiler } from "./attributes.ts";
import { ClaimCompiler } from "./claims.ts";
import { DurationCompiler } from "./durations.ts";
import { Emitter } from "./emitter.ts";
import { Messages } from "./messages.ts";
import { ProcessCompiler } from "./process.ts";
import type { BookSpec, DayFactorSpec, Program } from "./program.ts";
import { compileResource } from "./rosters.ts";
import { Scope, type ValueMemory } from "./scope.ts";

const MAX_DAY_FACTORS = 100;

export interface CompileOptions {
  /** Values in place of the parameters' own. */
  readonly parameters?: ParameterValues;
  /** Adds the instructions that report each step to a trace. */
  readonly traced?: boolean;
  /** Gives every resource its usual week on every date. */
  readonly undated?: boolean;
}

const memories = new WeakMap<Model, ValueMemory>();

function memoryOf(model: Model): ValueMemory | undefined {
  if (isShared(model) && !memories.has(model)) memories.set(model, new Map());
  return memories.get(model);
}

/** Throws an InputError that names the line of the first fault. */
export function compile(model: Model, options: CompileOptions = {}): Program {
  const { definition, where } = model;
  if (definition.kind)
    where
      .at("kind")
      .fail('this model has no department to simulate. Calibrate it to a daily series, and use "edtwin forecast".');
  const scope = new Scope(
    definition,
    bindParameters(model.parameters, options.parameters ?? {}),
    where,
    memoryOf(model),
  );
  const asm = new Assembler();

  const dayFactors = compileDayFactors(scope, definition.dayFactors, where.at("dayFactors"));
  const attributes = new AttributeCompiler(scope, asm);
  const kinds = arrivalKinds(scope, definition.arrivals, where.at("arrivals"));
  attributes.declareAll(definition.patients, kinds, where.at("patients"));
  const arrivals = compileArrivals(scope, definition.arrivals, dayFactors, where.at("arrivals"));

  const durations = new DurationCompiler(scope, asm, definition.durations, where.at("durations"));
  const resources = Object.entries(definition.resources ?? {}).map(([name, written]) => {
    const resource = compileResource(scope, name, written, where.at("resources", name), options.undated ?? false);
    if (!written.external) return resource;
    const { callIn, staysOn = 0 } = written.external;
    const external = {
      callIn: durations.add(callIn, `call in ${name}`, resource.where.at("external", "callIn")),
      staysOn: durations.add(staysOn, `stays on ${name}`, resource.where.at("external", "staysOn")),
    };
    return { ...resource, external };
  });
  const claims = new ClaimCompiler(scope, asm, resources, Object.values(definition.resources ?? {}), where);
  const books = compileBooks(scope, definition.appointments, where.at("appointments"));
  const messages = new Messages(definition.messages, where.at("messages"));

  const bookNames = Object.keys(definition.appointments ?? {});
  const sections = { scope, asm, attributes, durations, claims, messages, resources, bookNames };
  const emitter = new Emitter(sections, options.traced ?? false);
  new ProcessCompiler(emitter).compile(definition.process, where.at("process"));
  messages.checkBothEnds();
  claims.assignDispatcher();

  return {
    code: asm.link(),
    instructions: asm.instructions,
    numbers: Float64Array.from(asm.numbers),
    formulas: Int32Array.from(asm.formulas),
    salts: Int32Array.from(asm.salts),
    places: asm.places,
    durations: durations.specs,
    resources,
    claims: claims.specs,
    books,
    reactions: messages.reactions,
    timedMessages: messages.timed,
    notedSteps: emitter.notedSteps,
    arrivals,
    firstDay: firstDayOf(definition.arrivals, where.at("arrivals")),
    dayFactors,
    replayed: [...replayedAttributes(scope, definition.arrivals, where.at("arrivals")), ...durations.replayed],
    milestones: [...scope.milestones].map(([name, column]) => ({ name, column, isStamped: emitter.stamped.has(name) })),
    area: attributes.reported("area", AREAS, definition.name === "general"),
    grade: attributes.reported("grade", GRADES),
    acuityLevels: attributes.acuityLevels(),
    columns: scope.columns,
    locals: emitter.locals,
    holdings: emitter.holdings,
    longestScaleMinutes: emitter.longestScaleMinutes,
    canLeaveUnseen: emitter.canLeaveUnseen,
    margins: definition.simulation ?? {},
    saturationLimit: definition.saturation?.waiting,
    where,
  };
}

function compileDayFactors(scope: Scope, factors: ModelDefinition["dayFactors"] = {}, section: Where): DayFactorSpec[] {
  if (Object.keys(factors).length > MAX_DAY_FACTORS)
    section.fail(`a model may have at most ${MAX_DAY_FACTORS} day factors.`);
  return Object.entries(factors).map(([name, { sd, persistence = 0, changesAtHour = 0 }]) => ({
    name,
    sd: scope.fixed(sd, section.at(name, "sd"), 0, 10),
    persistence: scope.fixed(persistence, section.at(name, "persistence"), 0, 0.999),
    changesAt: HOUR * changesAtHour,
  }));
}

function compileBooks(scope: Scope, books: ModelDefinition["appointments"] = {}, section: Where): BookSpec[] {
  return Object.entries(books).map(([name, { resource, slotMinutes, reserved = 0 }]) => {
    const where = section.at(name);
    return {
      resource: scope.resource(resource, where.at("resource")),
      slotMinutes: scope.whole(slotMinutes, where.at("slotMinutes"), 1, DAY),
      reserved: scope.weekly(reserved, where.at("reserved"), 1000),
      where,
    };
  });
}
