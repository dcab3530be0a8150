import { graphql, type ResultOf } from "../../src/graphql.ts";
import { found, useData } from "../api/hooks.ts";

const RESULT = graphql(`query ($id: ID!) { run(id: $id) {
  id finishedAt reportUrl usage { simulatedPatients } evaluations { simulated cached }
  settings { protocol solver seed budget engineVersion fixed { name value }
    splits { split periods { from to } visits replications threshold }
    baseline { periods { from to } visits days notes } }
  progress { searches { number trials improvements { trials fitness } } optimumDistances }
  candidates { id rank isChosen passedTest passedValidation fitness { train test validation } parameters { name unit value } }
  chosen {
    fitness { validation } uncalibratedFitness noiseFloor modelUrl validationVisitsUrl
    verdict { level headline findings evidence warnings crowding levers { name level reason } }
    parameters { name value low high isDetermined onBound advice { timestamp narrowing } typical min max unit description }
    tradeOffs { parameters correlation }
    beds { name dates observed simulated error }
    observedIndicators { censusByHour all { ...compared } }
    simulatedIndicators { censusByHour all { ...compared } }
    fit {
      histograms { interval acuity outcome visits binMinutes observed simulated observedMean simulatedMean distance }
      curves { interval by outcome area queue { interval thresholds } observed simulated } } } } }
  fragment compared on GroupIndicators { medianStay p90Stay meanDoorToDoctor shareGoneWithin shareLeft }`);

type Found = NonNullable<ResultOf<typeof RESULT>["run"]>;
export type Chosen = NonNullable<Found["chosen"]>;
export type Result = Found & { chosen: Chosen };

export function useResult(id: string): Result {
  const run = found(useData(RESULT, { id }).run, "calibration");
  return { ...run, chosen: found(run.chosen, "result") };
}
