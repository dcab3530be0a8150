import { randomUUID } from "node:crypto";
import { createWriteStream, existsSync } from "node:fs";
import { mkdir, readdir, rename, rm, stat } from "node:fs/promises";
import type { IncomingMessage } from "node:http";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { checkFileSize } from "@edtwin/records/settings";
import { InputError } from "@edtwin/sim";

import { hasEnded, THIS_PROCESS } from "./processes.ts";

export const UPLOAD_MILLISECONDS = 24 * 3_600_000;
/** Node ends a request after five minutes, so nobody still writes to a partial file that is this old. */
const PARTIAL_MILLISECONDS = 10 * 60_000;

/** Holds uploaded files until they are read. They may hold names and free text, so they never enter the database. */
export interface Uploads {
  /** Where the client puts the file. `origin` is the API's. */
  urlOf(id: string, origin: string): Promise<string>;
  receive(id: string, body: IncomingMessage): Promise<void>;
  withPath<Value>(id: string, work: (path: string) => Promise<Value>): Promise<Value>;
  discard(id: string): Promise<void>;
  /** The ids of the complete uploads. */
  list(): Promise<string[]>;
  /** Deletes the files that have expired, and those that a process was still working on when it ended. */
  discardAbandoned(): Promise<void>;
}

/** For a server whose responses cannot be large. */
export interface Downloads {
  /** Returns a URL that works for a few minutes. */
  offer(hospitalId: string, name: string, parts: AsyncIterable<string | Uint8Array>): Promise<string>;
  withdrawOffers(hospitalId: string): Promise<void>;
}

export function nothingUploaded(): InputError {
  return new InputError("Nothing has been sent to this upload's URL. PUT the file there first.");
}

/** A file is named ID, ID.PROCESS if it ends with that process, or ID.PROCESS.RANDOM.part while it arrives. */
export class UploadFolder implements Uploads {
  private readonly folder: string;

  /** `isPrivate` is for a single command, whose uploads no later process will be asked to import. */
  constructor(
    home: string,
    private readonly isPrivate = false,
  ) {
    this.folder = join(home, "uploads");
  }

  async urlOf(id: string, origin: string): Promise<string> {
    return `${origin}/uploads/${id}`;
  }

  async receive(id: string, body: IncomingMessage): Promise<void> {
    checkFileSize("The upload", Number(body.headers["content-length"] ?? 0));
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    const draft = join(this.folder, `${id}.${THIS_PROCESS}.${randomUUID()}.part`);
    async function* limited(): AsyncGenerator<Buffer> {
      let bytes = 0;
      for await (const chunk of body.iterator({ destroyOnReturn: false })) {
        bytes += chunk.length;
        checkFileSize("The upload", bytes);
        yield chunk;
      }
    }
    try {
      await pipeline(limited, createWriteStream(draft, { mode: 0o600 }));
      await rename(draft, this.pathOf(id));
    } finally {
      await rm(draft, { force: true });
    }
  }

  async withPath<Value>(id: string, work: (path: string) => Promise<Value>): Promise<Value> {
    const path = this.pathOf(id);
    if (!existsSync(path)) throw nothingUploaded();
    return work(path);
  }

  /** A partial file is left to the request that writes it. */
  async discard(id: string): Promise<void> {
    for (const name of await this.names())
      if (name.split(".")[0] === id && !name.endsWith(".part")) await this.remove(name);
  }

  async list(): Promise<string[]> {
    return (await this.names()).filter((name) => !name.endsWith(".part")).map((name) => name.split(".")[0]);
  }

  async discardAbandoned(): Promise<void> {
    for (const name of await this.names()) {
      const [, owner = ""] = name.split(".");
      const file = await stat(join(this.folder, name)).catch(() => undefined);
      const lifetime = name.endsWith(".part") ? PARTIAL_MILLISECONDS : UPLOAD_MILLISECONDS;
      if (file?.isFile() && (hasEnded(owner) || Date.now() - file.mtimeMs > lifetime)) await this.remove(name);
    }
  }

  private pathOf(id: string): string {
    return join(this.folder, this.isPrivate ? `${id}.${THIS_PROCESS}` : id);
  }

  private async names(): Promise<string[]> {
    return existsSync(this.folder) ? readdir(this.folder) : [];
  }

  private remove(name: string): Promise<void> {
    return rm(join(this.folder, name), { force: true });
  }
}
