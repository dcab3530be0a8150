import { QUANTITIES, trackRecordHeadline } from "@edtwin/twin";
import { type TrackRecord, trackRecordOf } from "../services/track-record.ts";
import { builder } from "./builder.ts";
import { DepartmentType } from "./departments.ts";
import { ScoresType } from "./forecasts.ts";

const USUAL_DAYS = 28;

const TrackRecordType = builder.objectRef<TrackRecord>("TrackRecord").implement({
  description: "How the forecasts that were issued have turned out, as far as their hours have passed.",
  fields: (t) => ({
    from: t.exposeString("from", { description: "The UTC date of the first forecast." }),
    to: t.exposeString("to"),
    forecasts: t.exposeInt("forecasts"),
    headline: t.string({ resolve: ({ scores }) => trackRecordHeadline(scores) }),
    scores: t.field({
      type: [ScoresType],
      resolve: ({ scores }) =>
        QUANTITIES.flatMap((quantity) => (scores[quantity] ? { quantity, byHour: scores[quantity] } : [])),
    }),
  }),
});

builder.objectField(DepartmentType, "trackRecord", (t) =>
  t.field({
    type: TrackRecordType,
    nullable: true,
    description: "Null until a forecast's first hour has passed.",
    extensions: { cost: 100 },
    args: { days: t.arg.int({ defaultValue: USUAL_DAYS, description: "Up to the latest forecast that is scored." }) },
    resolve: (department, { days }, { scope }) => trackRecordOf(scope, department, days ?? USUAL_DAYS),
  }),
);
