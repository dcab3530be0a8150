/** A list of calibrations, and the menus that rename and delete them and their files. */
import type { ReactNode } from "react";
import { graphql, type ResultOf } from "../../src/graphql.ts";
import { link } from "../address.ts";
import { runName } from "../api/calibration.ts";
import { useSession } from "../api/session.ts";
import { Manage } from "../parts/dialogs.tsx";
import { Badge, type Tone } from "../parts/layout.tsx";
import { DataTable } from "../parts/table.tsx";
import { instantText } from "../words/format.ts";

export const LISTED_RUN = graphql(`fragment listedRun on Run {
  id name status createdAt department { id } dataset { name visits } model { name } chosen { verdict { level } } }`);

const RENAME_RUN = graphql("mutation ($id: ID!, $name: String!) { renameRun(id: $id, name: $name) { id } }");
const DELETE_RUN = graphql("mutation ($id: ID!) { deleteRun(id: $id) }");
const RENAME_DATASET = graphql("mutation ($id: ID!, $name: String!) { renameDataset(id: $id, name: $name) { id } }");
const DELETE_DATASET = graphql("mutation ($id: ID!) { deleteDataset(id: $id) }");

type ListedRun = ResultOf<typeof LISTED_RUN>;

const STATES: Record<string, readonly [Tone, string]> = {
  FITS: ["good", "Matches the records"],
  FITS_ROUGHLY: ["warn", "Matches roughly"],
  DOES_NOT_FIT: ["bad", "Does not match"],
  TOO_LITTLE_DATA: ["warn", "Too few visits"],
  RUNNING: ["info", "Learning"],
  CANCELLED: ["plain", "Stopped"],
  FAILED: ["bad", "Failed"],
};

export function RunState({ run }: { run: Pick<ListedRun, "status" | "chosen"> }): ReactNode {
  const [tone, text] = STATES[run.chosen?.verdict.level ?? run.status] ?? ["plain", "Finished"];
  return <Badge tone={tone}>{text}</Badge>;
}

export function ManageRun({ id, name, onDeleted }: { id: string; name: string; onDeleted?(): void }): ReactNode {
  const { mayChange, isAdmin } = useSession();
  return (
    <Manage
      name={name}
      loss="Its saved scenarios and rosters go with it. The visits stay."
      rename={mayChange && ((send, given) => send(RENAME_RUN, { id, name: given }))}
      remove={isAdmin && ((send) => send(DELETE_RUN, { id }).then(onDeleted))}
    />
  );
}

export function ManageDataset({ id, name, onDeleted }: { id: string; name: string; onDeleted?(): void }): ReactNode {
  const { mayChange, isAdmin } = useSession();
  return (
    <Manage
      name={name}
      loss="Its visits go with it, and so does every simulation and scenario that was made from them."
      rename={mayChange && ((send, given) => send(RENAME_DATASET, { id, name: given }))}
      remove={isAdmin && ((send) => send(DELETE_DATASET, { id }).then(onDeleted))}
    />
  );
}

export function RunTable({ runs }: { runs: readonly ListedRun[] }): ReactNode {
  const title = (run: ListedRun): ReactNode => (
    <>
      <a href={link(`/${run.dataset.visits > 0 ? "what-if" : "runs"}/${run.id}`)}>{runName(run)}</a>
      {run.model.name !== "general" && <p className="quiet">{run.model.name}</p>}
    </>
  );
  return (
    <DataTable
      label="Simulations"
      rows={runs}
      rowKey={({ id }) => id}
      columns={[
        { heading: "Name", cell: title },
        { heading: "Started", width: 180, cell: ({ createdAt }) => instantText(createdAt) },
        { heading: "Result", width: 170, cell: (run) => <RunState run={run} /> },
        {
          heading: "Options",
          isUnlabelled: true,
          width: 44,
          cell: (run) => <ManageRun id={run.id} name={runName(run)} />,
        },
      ]}
    />
  );
}
