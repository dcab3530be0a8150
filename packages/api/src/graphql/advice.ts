import { DEFAULT_TIME_TARGETS } from "@edtwin/sim";
import { type Advice, NOT_EXPLAINED, type RankedLever, type TimeShare } from "@edtwin/twin";
import { builder } from "./builder.ts";
import { EffectType } from "./effects.ts";
import { TrustLevelEnum } from "./trust.ts";

const TimeShareType = builder.objectRef<TimeShare>("TimeShare").implement({
  description: "A part of the mean visit.",
  fields: (t) => ({
    label: t.exposeString("label"),
    owner: t.exposeString("owner", { description: "Who or what the patient waits for, or is with." }),
    isWait: t.exposeBoolean("isWait", { description: "Whether it is a queue or boarding." }),
    isExplained: t.boolean({
      description: "False for time that the model needs to match the data, but cannot give to a queue or to care.",
      resolve: ({ owner }) => owner !== NOT_EXPLAINED,
    }),
    minutes: t.exposeFloat("minutes"),
  }),
});

const LeverType = builder.objectRef<RankedLever>("Lever").implement({
  description: "A change that managers usually weigh.",
  fields: (t) => ({
    name: t.exposeString("name"),
    changes: t.exposeStringList("changes", { description: "As ScenarioInput takes them." }),
    effect: t.field({
      type: EffectType,
      description: "On the mean stay.",
      resolve: ({ effect }) => ({ ...effect, targets: DEFAULT_TIME_TARGETS }),
    }),
    trust: t.expose("trust", { type: TrustLevelEnum }),
    notes: t.exposeStringList("notes", { description: "What it assumes, and what limits the trust in it." }),
  }),
});

export const AdviceType = builder.objectRef<Advice>("Advice").implement({
  description: "Where the time goes and what would help most, at the arrivals and the boarding of the baseline days.",
  fields: (t) => ({
    meanStay: t.exposeFloat("meanStay", { description: "In minutes, with nothing changed." }),
    timeUse: t.field({
      type: [TimeShareType],
      description: "For a patient who is seen. Where steps run in parallel, the parts add up to more than the stay.",
      resolve: ({ timeUse }) => timeUse,
    }),
    levers: t.field({
      type: [LeverType],
      description:
        "The one that shortens the mean stay most comes first. Those that the data cannot judge are left out.",
      resolve: ({ levers }) => levers,
    }),
  }),
});
