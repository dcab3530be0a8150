/** The present and the hours ahead, large and without navigation, for a screen on the wall. */
import { Button } from "@mantine/core";
import { useViewportSize } from "@mantine/hooks";
import type { ReactNode } from "react";
import { link } from "../address.ts";
import type { Department } from "../api/departments.ts";
import type { Workspace } from "../frame/workspace.ts";
import { Page } from "../parts/layout.tsx";
import { OutlookPanels } from "./outlook.tsx";
import { Alerts, Counts, Freshness, useStatus } from "./status.tsx";

export function WallBoard({ department, workspace }: { department: Department; workspace: Workspace }): ReactNode {
  const status = useStatus(department);
  const { height } = useViewportSize();
  const leave = (
    <Button component="a" variant="default" href={link(workspace.path("now"))}>
      Leave the wall board
    </Button>
  );
  return (
    <main className="wall">
      <Page title={department.name} about={<Freshness status={status} department={department} />} actions={leave}>
        <Alerts status={status} />
        <Counts status={status} department={department} />
        <OutlookPanels department={department} status={status} wallHeight={Math.max(220, 0.4 * height)} />
      </Page>
    </main>
  );
}
