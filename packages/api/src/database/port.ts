/**
 * A server that starts again keeps its port, since running commands hold its URL. A copy of the home takes another:
 * on the original's port it would receive the original's clients whenever that server was down.
 */
import { once } from "node:events";
import { readFile, rm, writeFile } from "node:fs/promises";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { folderIdentity } from "./own-server.ts";

/** Fails if the wanted port is taken; 0 asks for any. */
async function freePort(wanted: number): Promise<number> {
  const probe = createServer().listen(wanted, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

export async function choosePort(folder: string): Promise<number> {
  const read = (name: string): Promise<string> => readFile(join(folder, name), "utf8").catch(() => "");
  const isOwn = (await read("port-owner")) === (await folderIdentity(folder));
  return freePort(isOwn ? Number(await read("port")) : 0).catch(() => freePort(0));
}

/** Call it once the folder's own server has answered on the port, whichever release started that server. */
export async function keepPort(folder: string, port: number): Promise<void> {
  for (const [name, text] of Object.entries({ port: String(port), "port-owner": await folderIdentity(folder) })) {
    // The old file may be root's, or a hard link to the original's.
    await rm(join(folder, name), { force: true });
    await writeFile(join(folder, name), text);
  }
}
