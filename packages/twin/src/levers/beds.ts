import { MAIN } from "../description/names.ts";
import { defineLever, needsRooming, needsTrue, reason } from "./lever.ts";
import { byCount, moreOrFewer } from "./scales.ts";

const FOUR_MORE = { name: "Four more beds", action: "Add four beds", change: "resources.bed+4" };

export const BEDS = defineLever({
  id: "beds",
  name: "Beds",
  target: "resources.bed",
  related: ["durations.cleaning"],
  counts: "beds",
  notes: {
    stated: reason("The beds are stated, and rooming is recorded."),
    inferred: reason("The number of beds was read from how many were roomed at once. State it."),
    nurses: reason("Nurses are short as well as beds, so more beds may do less than this."),
  },
  trust: (sources) => [
    needsTrue("beds", sources),
    needsRooming(sources),
    !sources.stated.beds && ["rough", "inferred"],
    sources.lacksBedsAndNurses === true && ["rough", "nurses"],
    ["good", "stated"],
  ],
  say: (amount) => moreOrFewer(amount, "bed"),
  scales: ({ onDuty, isGeneral }) => [
    byCount(isGeneral ? Math.max(-10, Math.ceil(-Math.min(...(onDuty.get("bed") ?? [0])) / 4)) : 0, 20),
  ],
  presets: [FOUR_MORE],
  usual: ({ bedded }) =>
    bedded.length === 1 && bedded[0].area === MAIN && !bedded[0].nurses
      ? [FOUR_MORE]
      : bedded
          .filter(({ area }) => area !== "resuscitation")
          .map(({ area, nurses }) => {
            const beds = `beds in ${area === MAIN ? "the main area" : area}${nurses ? ", with a nurse at all hours" : ""}`;
            return {
              name: `Four more ${beds}`,
              action: `Add four ${beds}`,
              change: `beds.${area}+4`,
              along: nurses && `resources.${nurses}+1`,
            };
          }),
  tonight(_, bedded) {
    const { nurses } = bedded.find(({ area }) => area === MAIN) ?? {};
    return [
      nurses ? { ...FOUR_MORE, name: "Four more beds, with a nurse", along: `resources.${nurses}+1` } : FOUR_MORE,
    ];
  },
});
