import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { checkFileSize } from "@edtwin/records/settings";
import { Refusal } from "../errors.ts";
import { type Downloads, nothingUploaded, UPLOAD_MILLISECONDS, type Uploads } from "../uploads.ts";
import { type Bucket, KEYS } from "./bucket.ts";
import { discardAbandonedScratch, withScratchFile } from "./scratch-files.ts";

const UPLOAD_SECONDS = 3600;
const DOWNLOAD_SECONDS = 300;
/** A download that began before its URL ran out has ended by then. */
const DOWNLOAD_KEPT_MILLISECONDS = 3_600_000;

/** A function's request and its response hold 6 MB at most, so files go straight to and from the bucket by signed URLs. */
export class BucketFiles implements Uploads, Downloads {
  constructor(private readonly bucket: Bucket) {}

  urlOf(id: string): Promise<string> {
    return this.bucket.signedUrl("PUT", KEYS.upload(id), UPLOAD_SECONDS);
  }

  async receive(): Promise<void> {
    throw new Refusal("BAD_REQUEST", "This server takes files only at the URL that createUpload gives.");
  }

  withPath<Value>(id: string, work: (path: string) => Promise<Value>): Promise<Value> {
    return withScratchFile(async (path) => {
      const isThere = await this.bucket.getToFile(KEYS.upload(id), path, (bytes) => checkFileSize("The upload", bytes));
      if (!isThere) throw nothingUploaded();
      return work(path);
    });
  }

  discard(id: string): Promise<void> {
    return this.bucket.delete(KEYS.upload(id));
  }

  async list(): Promise<string[]> {
    const prefix = KEYS.upload("");
    return (await this.bucket.list(prefix)).map((key) => key.slice(prefix.length));
  }

  /** These hold patients' data, and S3's own expiry comes a day or more late. */
  async discardExpired(now: number): Promise<void> {
    await this.bucket.deleteUnder(KEYS.upload(""), new Date(now - UPLOAD_MILLISECONDS));
    await this.bucket.deleteUnder(KEYS.allDownloads, new Date(now - DOWNLOAD_KEPT_MILLISECONDS));
  }

  /** The sweeper deletes expired objects, and the bucket keeps nothing of a PUT that was cut off. */
  discardAbandoned(): Promise<void> {
    return discardAbandonedScratch();
  }

  offer(hospitalId: string, name: string, parts: AsyncIterable<string | Uint8Array>): Promise<string> {
    const key = `${KEYS.downloads(hospitalId)}${randomUUID()}/${name}`;
    return withScratchFile(async (path) => {
      await pipeline(parts, createWriteStream(path, { mode: 0o600 }));
      await this.bucket.putFile(key, path);
      return this.bucket.signedUrl("GET", key, DOWNLOAD_SECONDS);
    });
  }

  withdrawOffers(hospitalId: string): Promise<void> {
    return this.bucket.deleteUnder(KEYS.downloads(hospitalId));
  }
}
