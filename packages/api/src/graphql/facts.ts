import { FACT_NAMES, type Facts, parseFacts, type StatedFacts } from "@edtwin/twin";
import { builder } from "./builder.ts";

const DESCRIPTIONS: Record<keyof StatedFacts, string> = {
  doctors: "The roster of the main area's doctors. It must cover every hour of the week.",
  beds: "How many patients can be roomed at once.",
  fastTrack: "The roster of the fast track's own doctors. It is closed in the hours that are left out.",
  triageNurses: "Their roster. It must cover every hour of the week.",
};

export const FactsInput = builder.inputType("DepartmentFactsInput", {
  description:
    'What is known about a department, beside its timestamps. Any of it may be left out. A roster is a number such as "5", or spans such as "mon-fri 8-16=7,sat-sun 8-16=5,16-8=3". Spans that overlap add up.',
  fields: (t) => ({
    doctors: t.string({ description: DESCRIPTIONS.doctors }),
    beds: t.int({ description: DESCRIPTIONS.beds }),
    fastTrack: t.string({ description: DESCRIPTIONS.fastTrack }),
    triageNurses: t.string({ description: DESCRIPTIONS.triageNurses }),
  }),
});

/** Undefined if nothing is stated, so that empty facts make the same request as none. */
export function statedFacts(input: typeof FactsInput.$inferInput | null | undefined): StatedFacts | undefined {
  const entries = FACT_NAMES.map((name) => [name, input?.[name] ?? null]).filter(([, value]) => value !== null);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

const StatedOnDuty = builder.objectRef<Facts>("StatedOnDuty").implement({
  description: "How many each stated roster has on duty in each hour of the week, from Monday 00:00.",
  fields: (t) => ({
    doctors: t.exposeFloatList("doctors", { nullable: true }),
    fastTrack: t.exposeFloatList("fastTrack", { nullable: true }),
    triageNurses: t.exposeFloatList("triageNurses", { nullable: true }),
  }),
});

export const FactsType = builder.objectRef<StatedFacts>("DepartmentFacts").implement({
  description: "What was stated about a department, as DepartmentFactsInput takes it. The rest is null.",
  fields: (t) => ({
    doctors: t.exposeString("doctors", { nullable: true, description: DESCRIPTIONS.doctors }),
    beds: t.exposeInt("beds", { nullable: true, description: DESCRIPTIONS.beds }),
    fastTrack: t.exposeString("fastTrack", { nullable: true, description: DESCRIPTIONS.fastTrack }),
    triageNurses: t.exposeString("triageNurses", { nullable: true, description: DESCRIPTIONS.triageNurses }),
    onDuty: t.field({ type: StatedOnDuty, resolve: (facts) => parseFacts(facts) }),
  }),
});
