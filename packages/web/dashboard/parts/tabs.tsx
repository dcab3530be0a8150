import { Tabs as MantineTabs } from "@mantine/core";
import { type ReactNode, useEffect, useRef } from "react";
import { setSearch, useAddress } from "../address.ts";
import { Loaded } from "./states.tsx";

interface Tab {
  readonly name: string;
  readonly content: ReactNode;
}

const slugOf = ({ name }: Tab): string => name.toLowerCase().replaceAll(" ", "-");

/** The address keeps the open one, as in `?tab=any-scenario`. */
export function Tabs({ tabs: given }: { tabs: readonly (Tab | false | undefined)[] }): ReactNode {
  const tabs = given.filter((tab) => !!tab);
  const wanted = useAddress().search.get("tab");
  const open = tabs.find((tab) => slugOf(tab) === wanted) ?? tabs[0];
  const list = useRef<HTMLDivElement>(null);
  const place = tabs.indexOf(open);
  // On a phone the tabs scroll sideways, and the open one may be among the last.
  useEffect(() => {
    const tab = list.current?.querySelectorAll<HTMLElement>("[role=tab]")[place];
    list.current?.scrollTo({ left: (tab?.offsetLeft ?? 0) - list.current.clientWidth / 3 });
  }, [place]);
  return (
    <MantineTabs className="page" value={slugOf(open)} onChange={(tab) => setSearch({ tab: tab ?? undefined })}>
      <MantineTabs.List ref={list}>
        {tabs.map((tab) => (
          <MantineTabs.Tab key={tab.name} value={slugOf(tab)}>
            {tab.name}
          </MantineTabs.Tab>
        ))}
      </MantineTabs.List>
      <MantineTabs.Panel value={slugOf(open)} className="page">
        <Loaded key={open.name}>{open.content}</Loaded>
      </MantineTabs.Panel>
    </MantineTabs>
  );
}
