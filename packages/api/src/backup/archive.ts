/**
 * The file format of backups, and of the rows in a hospital's export. It is one gzip stream, whose checksum shows damage.
 * Inside are the line "edtwin backup VERSION" and then sections. A section is a frame with a JSON label, any number of
 * frames of content, and an empty frame. A frame is a length of four bytes, big-endian, and that many bytes.
 * The first section is the manifest, and the last is labelled "end".
 */
import { pipeline, Readable } from "node:stream";
import { createGunzip, createGzip } from "node:zlib";
import { InputError } from "@edtwin/sim";
import * as z from "zod";

const VERSION = 1;
const SIGNATURE = "edtwin backup ";
const FIRST_LINE_BYTES = SIGNATURE.length + 4;
const MAX_FRAME_BYTES = 2 ** 20;

const manifestSchema = z.object({
  holds: z.enum(["installation", "hospital"]),
  createdAt: z.iso.datetime(),
  /** Those that had been applied. They define the tables that the rows fit. */
  migrations: z.array(z.string()).min(1),
  /** The database's own. A later migration corrects the times that release 0.1 stored by it. */
  timeZone: z.string(),
});
const labelSchema = z.union([
  /** The content is in the text format of Postgres's COPY. */
  z.object({ table: z.string(), columns: z.array(z.string()).min(1) }),
  /** A path within the home, with forward slashes. */
  z.object({ file: z.string() }),
]);

export type Manifest = z.infer<typeof manifestSchema>;
export type Bytes = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
/** Read its content to the end, or not at all, before asking for the next section. */
export type Section = z.infer<typeof labelSchema> & { readonly content: Bytes };

export interface Archive {
  readonly manifest: Manifest;
  readonly sections: AsyncIterable<Section>;
}

function frame(bytes: Uint8Array): Buffer {
  const length = Buffer.alloc(4);
  length.writeUInt32BE(bytes.length);
  return Buffer.concat([length, bytes]);
}

async function* sectionBytes(label: unknown, content: Bytes = []): AsyncGenerator<Uint8Array> {
  yield frame(Buffer.from(JSON.stringify(label)));
  for await (const part of content)
    for (let at = 0; at < part.length; at += MAX_FRAME_BYTES) yield frame(part.subarray(at, at + MAX_FRAME_BYTES));
  yield frame(new Uint8Array());
}

export function writeArchive({ manifest, sections }: Archive): AsyncIterable<Uint8Array> {
  async function* plain(): AsyncGenerator<Uint8Array> {
    yield Buffer.from(`${SIGNATURE}${String(VERSION).padStart(3, "0")}\n`);
    yield* sectionBytes(manifest);
    for await (const { content, ...label } of sections) yield* sectionBytes(label, content);
    yield* sectionBytes("end");
  }
  // An error reaches the reader of the last stream.
  return pipeline(Readable.from(plain(), { objectMode: false }), createGzip({ level: 3 }), () => {});
}

export function damaged(name: string): InputError {
  return new InputError(`${name} is damaged or cut off, so nothing was changed. Copy it again, or use another.`);
}

/** Takes exact numbers of bytes from a gzip stream. */
class Inflater {
  private readonly parts: AsyncIterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);

  constructor(
    private readonly name: string,
    private readonly source: Readable,
  ) {
    this.parts = pipeline(source, createGunzip(), () => {})[Symbol.asyncIterator]();
  }

  /** Gives fewer only at the end of the stream. */
  async upTo(count: number): Promise<Buffer> {
    const parts = [this.held];
    for (let length = this.held.length; length < count; ) {
      const { done, value } = await this.parts.next().catch((error: NodeJS.ErrnoException) => {
        throw error.syscall ? new InputError(`${this.name} cannot be read (${error.code}).`) : damaged(this.name);
      });
      if (done) break;
      parts.push(value);
      length += value.length;
    }
    const all = parts.length === 1 ? this.held : Buffer.concat(parts);
    this.held = all.subarray(count);
    return all.subarray(0, count);
  }

  async frame(): Promise<Buffer> {
    const head = await this.upTo(4);
    if (head.length < 4 || head.readUInt32BE() > MAX_FRAME_BYTES) throw damaged(this.name);
    const bytes = await this.upTo(head.readUInt32BE());
    if (bytes.length < head.readUInt32BE()) throw damaged(this.name);
    return bytes;
  }

  async label<Label>(schema: z.ZodType<Label>): Promise<Label> {
    const text = (await this.frame()).toString();
    try {
      return schema.parse(JSON.parse(text));
    } catch {
      throw damaged(this.name);
    }
  }

  async *content(): AsyncGenerator<Buffer> {
    for (let bytes = await this.frame(); bytes.length > 0; bytes = await this.frame()) yield bytes;
  }

  async versionLine(): Promise<number | undefined> {
    const line = (await this.upTo(FIRST_LINE_BYTES)).toString("latin1");
    return line.startsWith(SIGNATURE) ? Number(line.slice(SIGNATURE.length)) : undefined;
  }

  close(): void {
    this.source.destroy();
  }
}

async function skip(content: Bytes): Promise<void> {
  for await (const _ of content);
}

/** Whether the stream starts as an archive of any version does. */
export async function isArchive(source: Readable): Promise<boolean> {
  const inflater = new Inflater("", source);
  const version = await inflater.versionLine().catch(() => undefined);
  inflater.close();
  return version !== undefined;
}

/** `name` is for messages. Damage may show only after the last section, so call `checkArchive` before acting on any. */
export async function readArchive<Value>(
  name: string,
  source: Readable,
  work: (archive: Archive) => Promise<Value>,
): Promise<Value> {
  const inflater = new Inflater(name, source);
  async function* sections(): AsyncGenerator<Section> {
    const schema = labelSchema.or(z.literal("end"));
    for (let label = await inflater.label(schema); label !== "end"; label = await inflater.label(schema)) {
      const content = inflater.content();
      yield { ...label, content };
      await skip(content);
    }
    // Reading on to the end of the stream makes gzip compare its checksum.
    if ((await inflater.frame()).length + (await inflater.upTo(1)).length > 0) throw damaged(name);
  }
  try {
    const version = await inflater.versionLine();
    if (version !== undefined && version > VERSION)
      throw new InputError(`${name} has format ${version}, which a later edtwin wrote. Upgrade edtwin.`);
    if (version !== VERSION) throw damaged(name);
    const manifest = await inflater.label(manifestSchema);
    await skip(inflater.content());
    return await work({ manifest, sections: sections() });
  } finally {
    inflater.close();
  }
}

/** Reads it through, and throws unless it is whole. */
export function checkArchive(
  name: string,
  source: Readable,
  check: (section: Section) => void = () => {},
): Promise<Manifest> {
  return readArchive(name, source, async ({ manifest, sections }) => {
    for await (const section of sections) check(section);
    return manifest;
  });
}
