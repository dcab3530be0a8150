/** Connects a command to the API: to a server in this process, or to a remote one. */
import type { ExecutorName, Server } from "@edtwin/api";
import { InputError } from "@edtwin/sim";
import { Client } from "@edtwin/web";

export class Interrupted extends Error {
  constructor(
    message: string,
    readonly exitCode: number,
  ) {
    super(message);
  }
}

export interface SessionOptions {
  readonly server?: string;
  readonly workers?: number;
  readonly executor?: ExecutorName;
}

/** `ownServer` is there if the API runs in this process. */
export async function withClient<Value>(
  options: SessionOptions,
  work: (client: Client, ownServer?: Server) => Promise<Value>,
): Promise<Value> {
  const apiKey = process.env.EDTWIN_API_KEY?.trim();
  if (apiKey && !/^[\x21-\x7e]+$/.test(apiKey)) throw new InputError("EDTWIN_API_KEY does not hold an API key.");
  if (options.server) {
    if (!URL.canParse(options.server) || !/^https?:/.test(options.server)) {
      throw new InputError("--server takes the URL of the API, such as https://edtwin.example/graphql.");
    }
    if (!apiKey) throw new InputError("Set EDTWIN_API_KEY to your key for that server.");
    return work(new Client(options.server, apiKey));
  }
  const { executorNamed, locationFromEnvironment, startServer } = await import("@edtwin/api");
  const executor = await executorNamed(options.executor);
  const server = await startServer({ ...locationFromEnvironment(), workers: options.workers, executor });
  try {
    return await work(new Client(server.url, apiKey || (await server.localKey())), server);
  } catch (error) {
    throw server.storageTrouble() ?? error;
  } finally {
    await server.close();
  }
}

/** Catches the first Ctrl-C or SIGTERM; a second one ends the process as usual. Call `stop` when done. */
export function catchInterrupt(): { readonly signal: AbortSignal; stop(): void } {
  const controller = new AbortController();
  const stop = (): void => void process.off("SIGINT", interrupt).off("SIGTERM", interrupt);
  const interrupt = (signal: string): void => {
    controller.abort(signal);
    // Under npm, one Ctrl-C arrives twice: from the terminal, and passed on by npm.
    setTimeout(stop, 1000).unref();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  return { signal: controller.signal, stop };
}
