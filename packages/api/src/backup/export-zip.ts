/** Reads the zip file of a hospital's export. */
import { PassThrough, type Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { crc32 } from "node:zlib";
import { InputError } from "@edtwin/sim";
import yauzl, { type Entry, type Options, type ZipFile } from "yauzl";
import { damaged } from "./archive.ts";

export class ExportZip {
  private constructor(
    readonly path: string,
    private readonly zip: ZipFile,
    private readonly entries: ReadonlyMap<string, Entry>,
  ) {}

  /** An export that was unpacked and packed again may lie in a folder of the zip. */
  static async open(path: string): Promise<ExportZip> {
    const notAnExport = new InputError(
      `${path} is not a hospital's export, or it is cut off. Download export.zip again. A backup takes "edtwin restore".`,
    );
    const zip = await promisify<string, Options, ZipFile>(yauzl.open)(path, {
      lazyEntries: true,
      autoClose: false,
    }).catch(() => {
      throw notAnExport;
    });
    const entries: Entry[] = [];
    const isWhole = await new Promise<boolean>((resolve) => {
      zip.on("entry", (entry) => entries.push(entry) && zip.readEntry());
      zip.once("end", () => resolve(true)).on("error", () => resolve(false));
      zip.readEntry();
    });
    const roots = entries.flatMap(({ fileName }) => /^(|[^/]+\/)hospital\.json$/.exec(fileName)?.[1] ?? []);
    if (!isWhole || roots.length !== 1) {
      zip.close();
      throw notAnExport;
    }
    const own = entries.filter(({ fileName }) => fileName.startsWith(roots[0]));
    return new ExportZip(path, zip, new Map(own.map((entry) => [entry.fileName.slice(roots[0].length), entry])));
  }

  get names(): string[] {
    return [...this.entries.keys()];
  }

  /** Its reader must notice damage. */
  stream(name: string): Readable {
    const output = new PassThrough();
    this.zip.openReadStream(this.entry(name), (error, input) => {
      if (error) output.destroy(error);
      else input.on("error", (cause) => output.destroy(cause)).pipe(output);
    });
    return output;
  }

  async text(name: string): Promise<string> {
    const bytes = await buffer(this.stream(name)).catch((error) => {
      throw error instanceof InputError ? error : damaged(this.path);
    });
    if (crc32(bytes) !== this.entry(name).crc32) throw damaged(this.path);
    return bytes.toString();
  }

  close(): void {
    this.zip.close();
  }

  private entry(name: string): Entry {
    const entry = this.entries.get(name);
    if (!entry) throw new InputError(`${this.path} lacks ${name}. Import the export as it was downloaded.`);
    return entry;
  }
}
