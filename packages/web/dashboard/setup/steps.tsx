import "./setup.css";
import type { ReactNode } from "react";

const STEPS = ["Add a file", "Check the columns", "Beds and doctors", "edtwin learns"];

/** `step` counts from 0. */
export function Steps({ step }: { step: number }): ReactNode {
  return (
    <ol className="steps" aria-label="Steps">
      {STEPS.map((name, index) => (
        <li key={name} data-done={index < step} aria-current={index === step ? "step" : undefined}>
          {index + 1}. {name}
        </li>
      ))}
    </ol>
  );
}
