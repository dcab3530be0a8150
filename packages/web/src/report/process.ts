/** A model's process as nested boxes, which wrap to the page's width. */
import { type Html, html } from "./html.ts";
import type { Outline } from "./method.ts";

const GROUP_WORDS: Readonly<Record<string, string>> = { CHOICE: "One of", PARALLEL: "At the same time" };

export function processDiagram({ steps }: Outline): Html {
  const indicesIn = (parent: number | null): number[] =>
    steps.flatMap((step, index) => (step.parent === parent ? [index] : []));
  const partsOf = (parent: number | null): Html[] => indicesIn(parent).map((index) => box(index));
  function box(index: number, isConditional = steps[index].isConditional): Html {
    const { kind, name, resources, records, isBackground } = steps[index];
    const parts = indicesIn(index);
    // A bare group of one step, or a choice among variants of one step, is drawn as that step.
    const isOneStep =
      parts.length === 1 ||
      (kind === "CHOICE" && parts.every((part) => steps[part].name && steps[part].name === steps[parts[0]].name));
    if (isOneStep && !name && resources.length === 0)
      return box(parts[0], isConditional || parts.every((part) => steps[part].isConditional));
    const isStep = kind === "TASK" || kind === "DELAY";
    const details = [
      resources.length > 0 && `${isStep ? "needs" : "the patient holds"} ${resources.join(", ")}`,
      isBackground && "in the background",
      records.length > 0 && `records ${records.join(", ")}`,
    ].filter(Boolean);
    const title = [name, GROUP_WORDS[kind]].filter(Boolean).join(": ");
    const label = html`${title && html`<b>${title}</b>`}${details.length > 0 && html` <small>${details.join("; ")}</small>`}`;
    const classes = `${kind.toLowerCase()}${isConditional ? " some" : ""}`;
    return isStep
      ? html`<li class="step ${classes}">${label}</li>`
      : html`<li class="group ${classes}">${label}<ol>${partsOf(index)}</ol></li>`;
  }
  const isWrapped = steps[0]?.kind === "SEQUENCE" && !steps[0].name && steps[0].resources.length === 0;
  return html`<figure class="process"><ol><li class="end">Arrival</li>${partsOf(isWrapped ? 0 : null)}<li class="end">Departure</li></ol>
<figcaption><span>Read from left to right. A blue step needs staff or equipment, and may have a queue. A white one only takes time.
A dashed one is taken by some patients only.</span></figcaption></figure>`;
}
