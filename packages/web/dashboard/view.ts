import { ApiError, type Client } from "../src/client.ts";
import { type Html, html, type Part } from "../src/report/html.ts";

export type Page = (view: View, id: string) => Promise<void>;

export function problem(error: unknown): Html {
  return html`<p class="problem" role="alert">${error instanceof Error ? error.message : String(error)}</p>`;
}

/** One visit to a page. When the user moves on it is detached, so late answers change nothing. */
export class View {
  constructor(
    readonly root: HTMLElement,
    readonly client: Client,
    readonly role: string,
  ) {}

  get mayChange(): boolean {
    return this.role !== "VIEWER";
  }

  /** The value of the query's first field. */
  async ask<Value>(query: string, variables: object = {}): Promise<Value> {
    return Object.values(await this.client.query<Record<string, Value>>(query, variables))[0];
  }

  find<Found extends HTMLElement>(selector: string): Found {
    return this.root.querySelector(selector) as Found;
  }

  /** `Html` has had all its text escaped. */
  show(content: Html, selector?: string): void {
    (selector ? this.find(selector) : this.root).innerHTML = content.text;
  }

  /** Shows any failure in the card where it happened. A submitted form passes its fields, and the button that was pressed. */
  on(selector: string, type: string, handle: (fields: Record<string, string>, event: Event) => unknown): void {
    this.root.addEventListener(type, async (event) => {
      const element = (event.target as Element).closest<HTMLElement>(selector);
      if (!element) return;
      event.preventDefault();
      const card = element.closest(".card") ?? this.root;
      if (type === "dragover" || element.ariaBusy === "true") return;
      const form = element.closest("form");
      const fields = {
        ...element.dataset,
        ...(form && Object.fromEntries(new FormData(form, (event as SubmitEvent).submitter))),
      };
      card.querySelector(":scope > .problem")?.remove();
      element.ariaBusy = "true";
      try {
        await handle(fields as Record<string, string>, event);
      } catch (error) {
        card.insertAdjacentHTML("beforeend", problem(error).text);
      } finally {
        element.ariaBusy = "false";
      }
    });
  }

  /** Repeats the step until it returns true, or the user has left. It sits out a server's restart. */
  async poll(step: () => Promise<boolean>): Promise<void> {
    for (let failures = 0; this.root.isConnected; await new Promise((resolve) => setTimeout(resolve, 700))) {
      try {
        if (await step()) return;
        failures = 0;
      } catch (error) {
        if (++failures > 30 || !(error instanceof ApiError && error.isPassing)) throw error;
      }
    }
  }

  go(path: string): void {
    if (!this.root.isConnected) return;
    if (location.hash === `#${path}`) dispatchEvent(new Event("hashchange"));
    else location.hash = path;
  }

  /** A plain link cannot carry the key. */
  async download(url: string, name: string): Promise<void> {
    const href = URL.createObjectURL(await (await this.client.download(url)).blob());
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}

export function found<Value>(value: Value | null, kind: string): Value {
  if (!value) throw new Error(`There is no such ${kind}. It may have been deleted.`);
  return value;
}

export function card(title: string, ...content: Part[]): Html {
  return html`<section class="card"><h2>${title}</h2>${content}</section>`;
}

export function tiles(entries: readonly (readonly [label: string, value: string])[]): Html {
  return html`<div class="tiles">${entries.map(([label, value]) => html`<div class="card"><b>${value}</b><span class="quiet">${label}</span></div>`)}</div>`;
}

export function select(
  label: string,
  name: string,
  options: readonly (readonly [value: string, text: string])[],
  chosen?: string,
): Html {
  const items = options.map(
    ([value, text]) => html`<option value="${value}"${value === chosen && " selected"}>${text}</option>`,
  );
  return html`<label>${label}<select name="${name}">${items}</select></label>`;
}

export const when = (instant: string): string =>
  new Date(instant).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" });

export const sentenceCase = (name: string): string =>
  name[0].toUpperCase() + name.slice(1).toLowerCase().replaceAll("_", " ");
