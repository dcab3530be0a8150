/** What every page is built from. */
import "./layout.css";
import { Group, Text, Title } from "@mantine/core";
import { CircleAlert, CircleCheck, Info, TriangleAlert } from "lucide-react";
import { type CSSProperties, type ReactNode, useEffect, useId, useRef } from "react";

export type Tone = "good" | "warn" | "bad" | "info" | "plain";

interface Titled {
  readonly title: string;
  readonly about?: ReactNode;
  readonly actions?: ReactNode;
  readonly children?: ReactNode;
}

/** When it opens, its heading takes the focus, as that of a newly loaded document would. */
export function Page({ title, about, actions, children }: Titled): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${title} – edtwin`;
  }, [title]);
  useEffect(() => {
    scrollTo(0, 0);
    heading.current?.focus({ preventScroll: true });
  }, []);
  return (
    <div className="page">
      <div className="heading">
        <div>
          <Title order={1} ref={heading} tabIndex={-1}>
            {title}
          </Title>
          {about && (
            <Text component="div" c="dimmed" size="sm" mt={4}>
              {about}
            </Text>
          )}
        </div>
        {actions && <Group gap="xs">{actions}</Group>}
      </div>
      {children}
    </div>
  );
}

export function Panel({ title, about, actions, children }: Titled): ReactNode {
  const id = useId();
  return (
    <section className="panel" aria-labelledby={id}>
      <div className="heading">
        <div>
          <Title order={2} id={id}>
            {title}
          </Title>
          {about && <p className="quiet">{about}</p>}
        </div>
        {actions && <Group gap="xs">{actions}</Group>}
      </div>
      {children}
    </section>
  );
}

/** Side by side in these proportions, and one below the other on a narrow screen. */
export function Columns({ widths = [1, 1], children }: { widths?: number[]; children: ReactNode }): ReactNode {
  const style = { "--columns": widths.map((width) => `minmax(0, ${width}fr)`).join(" ") } as CSSProperties;
  return (
    <div className="columns" style={style}>
      {children}
    </div>
  );
}

/** As many in a row as fit at `least` pixels each. */
export function Cards({ least, children }: { least: number; children: ReactNode }): ReactNode {
  return (
    <div className="cards" style={{ "--least": `${least}px` } as CSSProperties}>
      {children}
    </div>
  );
}

export function Tiles({ children }: { children: ReactNode }): ReactNode {
  return <div className="tiles">{children}</div>;
}

export function Tile({ label, value, children }: { label: string; value: ReactNode; children?: ReactNode }): ReactNode {
  return (
    <div className="panel tile">
      <div className="tile-label">{label}</div>
      <div className="tile-value">{value}</div>
      {children && <div className="quiet">{children}</div>}
    </div>
  );
}

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="badge" data-tone={tone}>
      {children}
    </span>
  );
}

export function Toned({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return (
    <span className="toned" data-tone={tone}>
      {children}
    </span>
  );
}

const ICONS = { good: CircleCheck, warn: TriangleAlert, bad: CircleAlert, info: Info, plain: Info };

interface NoticeProps {
  readonly tone: Tone;
  readonly role?: "alert" | "status";
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function Notice({ tone, role, action, children }: NoticeProps): ReactNode {
  const Icon = ICONS[tone];
  return (
    <div className="notice" data-tone={tone} role={role}>
      <Icon size={17} />
      <div>{children}</div>
      {action}
    </div>
  );
}

export function Notes({ notes, isQuiet }: { notes: readonly string[]; isQuiet?: boolean }): ReactNode {
  if (notes.length === 0) return null;
  return (
    <ul className={isQuiet ? "quiet notes" : "notes"}>
      {[...new Set(notes)].map((note) => (
        <li key={note}>{note}</li>
      ))}
    </ul>
  );
}

export function More({ label, isOpen, children }: { label: string; isOpen?: boolean; children: ReactNode }): ReactNode {
  return (
    <details className="more" open={isOpen}>
      <summary>{label}</summary>
      <div className="page">{children}</div>
    </details>
  );
}
