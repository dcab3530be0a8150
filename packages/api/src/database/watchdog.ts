/**
 * A process of its own. Its standard input closes when the command that started it dies, however that happens. It runs
 * in the home's `postgres` folder, and so finds that even after a rename.
 */
import { once } from "node:events";
import { realpath } from "node:fs/promises";

await once(process.stdin.resume(), "close");
const { stopIfUnclaimed } = await import("./embedded.ts");
await stopIfUnclaimed(await realpath("."));
