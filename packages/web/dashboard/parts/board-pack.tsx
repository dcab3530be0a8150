import type { ReactNode } from "react";
import { graphql } from "../../src/graphql.ts";
import { useAnswer } from "../api/hooks.ts";
import { Downloads } from "./downloads.tsx";

const URLS = graphql("query ($id: ID!) { run(id: $id) { boardPackUrl boardWorkbookUrl } }");

/** `set` names the indicators, where they are not the department's own. */
export function BoardPack({ runId, set }: { runId: string; set?: string | null }): ReactNode {
  const run = useAnswer(URLS, { id: runId }).data?.run;
  const withSet = (url?: string | null): string | null => (url ? `${url}${set ? `?set=${set}` : ""}` : null);
  return (
    <Downloads
      label="Board pack"
      files={[
        { label: "To read and print", fileName: "board.html", url: withSet(run?.boardPackUrl) },
        { label: "The figures", fileName: "board.xlsx", url: withSet(run?.boardWorkbookUrl) },
      ]}
    />
  );
}
