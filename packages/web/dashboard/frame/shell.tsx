import "./shell.css";
import { Burger, Button, Drawer, Text } from "@mantine/core";
import { type ReactNode, useRef, useState } from "react";
import { useAddress } from "../address.ts";
import { Loaded } from "../parts/states.tsx";

export function Brand(): ReactNode {
  return (
    <a className="brand" href="#/">
      <img src="icon.svg" alt="" width={24} height={24} />
      edtwin
    </a>
  );
}

interface ShellProps {
  readonly navigation: ReactNode;
  /** For the bar that stands in for the navigation on a narrow screen. */
  readonly title?: string;
  readonly children: ReactNode;
}

export function Shell({ navigation, title, children }: ShellProps): ReactNode {
  const { path } = useAddress();
  const [menuOpenAt, setMenuOpenAt] = useState<string>();
  if (menuOpenAt !== undefined && menuOpenAt !== path) setMenuOpenAt(undefined);
  const main = useRef<HTMLElement>(null);
  const links = (
    <nav className="navigation" aria-label="Main">
      <Brand />
      {navigation}
    </nav>
  );
  return (
    <div className="shell">
      <aside>
        <Button className="skip" onClick={() => main.current?.focus()}>
          Skip to the page
        </Button>
        {links}
      </aside>
      <header>
        <Burger size="sm" aria-label="Menu" onClick={() => setMenuOpenAt(path)} />
        {title ? (
          <Text fw={600} size="sm" truncate>
            {title}
          </Text>
        ) : (
          <Brand />
        )}
      </header>
      <Drawer.Root opened={menuOpenAt === path} onClose={() => setMenuOpenAt(undefined)} size={280} padding={0}>
        <Drawer.Overlay />
        <Drawer.Content aria-label="Menu">{links}</Drawer.Content>
      </Drawer.Root>
      <main ref={main} tabIndex={-1}>
        <Loaded key={path} isPage>
          {children}
        </Loaded>
      </main>
    </div>
  );
}
