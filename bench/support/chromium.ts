import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** The browser that the variable CHROMIUM names, or else one on the PATH. */
export const CHROMIUM: string | undefined =
  process.env.CHROMIUM ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)))
    .find(existsSync);
