import { Button, FileInput, Group, NativeSelect, TextInput } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { type ReactNode, useState } from "react";
import { graphql } from "../../src/graphql.ts";
import { go } from "../address.ts";
import { useAction, useData } from "../api/hooks.ts";
import { CalibrationCost } from "../parts/cost.tsx";
import { More, Panel } from "../parts/layout.tsx";
import { Problem } from "../parts/states.tsx";
import { FactsEditor, factsInput, NO_FACTS } from "../setup/facts.tsx";
import { instantText } from "../words/format.ts";

const MODELS = graphql("query { builtInModels { name } models(first: 50) { nodes { id name createdAt } } }");
const CREATE_MODEL = graphql(
  "mutation ($source: String!, $fileName: String) { createModel(source: $source, fileName: $fileName) { id } }",
);
const START = graphql("mutation ($input: CalibrationInput!) { startCalibration(input: $input) { id } }");

export function CalibrationForm({ datasetId, isSeries }: { datasetId: string; isSeries: boolean }): ReactNode {
  const { builtInModels, models } = useData(MODELS, {});
  const builtIn = builtInModels.map(({ name }) => name);
  const [model, setModel] = useState(isSeries ? "bed-demand" : "general");
  const [facts, setFacts] = useState(NO_FACTS);
  const [baseline, setBaseline] = useState({ from: "", to: "" });
  const input = {
    datasetId,
    ...(builtIn.includes(model) ? { builtInModel: model } : { modelId: model }),
    facts: model === "general" ? factsInput(facts) : null,
    baseline: baseline.from && baseline.to ? [baseline] : null,
  };
  const [settled] = useDebouncedValue(JSON.stringify(input), 800);
  const add = useAction(
    async (send, file: File) =>
      (await send(CREATE_MODEL, { source: await file.text(), fileName: file.name })).createModel.id,
  );
  const start = useAction(async (send) => {
    if (Boolean(baseline.from) !== Boolean(baseline.to))
      throw new Error("Give both the first and the last baseline day, or neither.");
    go(`/runs/${(await send(START, { input })).startCalibration.id}`);
  });
  const options = [
    ...builtIn.filter((name) => (name === "bed-demand") === isSeries),
    ...models.nodes
      .filter(({ id, name }) => id === model || !builtIn.includes(name))
      .map(({ id, name, createdAt }) => ({ value: id, label: `${name} (${instantText(createdAt)})` })),
  ];
  const day = (end: "from" | "to", label: string): ReactNode => (
    <TextInput
      type="date"
      label={label}
      value={baseline[end]}
      onChange={({ target }) => setBaseline({ ...baseline, [end]: target.value })}
    />
  );
  return (
    <Panel
      title="Calibrate a model"
      about={!isSeries && "“general” is written from this file, and suits most departments."}
    >
      <Group align="end">
        <NativeSelect
          label="Model"
          miw={240}
          data={options}
          value={model}
          onChange={({ target }) => setModel(target.value)}
        />
        <FileInput
          label="Or a model file of your own"
          placeholder="Choose a file"
          miw={240}
          accept=".yaml,.yml,.json"
          onChange={(file) => file && add.mutate(file, { onSuccess: setModel })}
        />
      </Group>
      <Problem error={add.error} />
      {model === "general" && <FactsEditor facts={facts} onChange={setFacts} />}
      {!isSeries && (
        <More label="What counts as today">
          <p className="quiet">
            What-ifs start from the baseline days. The default is the latest year, or the days since a lasting shift in
            arrivals or boarding.
          </p>
          <Group>
            {day("from", "First baseline day")}
            {day("to", "Last baseline day")}
          </Group>
        </More>
      )}
      <Problem error={start.error} />
      <Group>
        <Button loading={start.isPending} disabled={add.isPending} onClick={() => start.mutate()}>
          Start
        </Button>
        <CalibrationCost input={JSON.parse(settled)} />
      </Group>
    </Panel>
  );
}
