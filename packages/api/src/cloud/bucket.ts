import { createReadStream, createWriteStream } from "node:fs";
import { stat } from "node:fs/promises";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  type GetObjectCommandOutput,
  NoSuchKey,
  PutObjectCommand,
  paginateListObjectsV2,
  S3Client,
} from "@aws-sdk/client-s3";
import { getSignedUrl } from "@aws-sdk/s3-request-presigner";
import { setting } from "./settings.ts";

/** The keys of the bucket's objects. All are copies or temporary files, which S3 deletes after two days or so. */
export const KEYS = {
  bundle: (hash: string) => `bundles/${hash}`,
  parts: (hash: string) => `parts/${hash}/`,
  withdrawn: (runId: string) => `withdrawn/${runId}`,
  upload: (id: string) => `uploads/${id}`,
  hospitalExport: (name: string) => `imports/${name}`,
  downloads: (hospitalId: string) => `downloads/${hospitalId}/`,
  allDownloads: "downloads/",
} as const;

export class Bucket {
  // By default a signed URL would carry the checksum of an empty body, and S3 would refuse every real upload.
  private readonly client = new S3Client({ requestChecksumCalculation: "WHEN_REQUIRED" });

  constructor(private readonly name: string = setting("EDTWIN_BUCKET")) {}

  async get(key: string): Promise<Uint8Array | undefined> {
    return (await this.open(key))?.Body?.transformToByteArray();
  }

  /** False if there is no such object. `checkSize` may throw, before anything is written. */
  async getToFile(key: string, path: string, checkSize: (bytes: number) => void): Promise<boolean> {
    const object = await this.open(key);
    if (!object) return false;
    const body = object.Body as Readable;
    try {
      checkSize(object.ContentLength ?? 0);
      await pipeline(body, createWriteStream(path, { mode: 0o600 }));
      return true;
    } finally {
      body.destroy();
    }
  }

  async put(key: string, body: Uint8Array | string): Promise<void> {
    await this.client.send(new PutObjectCommand({ Bucket: this.name, Key: key, Body: body }));
  }

  async putFile(key: string, path: string): Promise<void> {
    const { size } = await stat(path);
    await this.client.send(
      new PutObjectCommand({ Bucket: this.name, Key: key, Body: createReadStream(path), ContentLength: size }),
    );
  }

  /** With `before`, only the objects that were written before then. */
  async list(prefix: string, before?: Date): Promise<string[]> {
    const keys: string[] = [];
    for await (const page of paginateListObjectsV2({ client: this.client }, { Bucket: this.name, Prefix: prefix })) {
      for (const { Key, LastModified } of page.Contents ?? [])
        if (!before || (LastModified && LastModified < before)) keys.push(Key as string);
    }
    return keys;
  }

  async delete(key: string): Promise<void> {
    await this.client.send(new DeleteObjectCommand({ Bucket: this.name, Key: key }));
  }

  async deleteUnder(prefix: string, before?: Date): Promise<void> {
    await Promise.all((await this.list(prefix, before)).map((key) => this.delete(key)));
  }

  signedUrl(method: "GET" | "PUT", key: string, seconds: number): Promise<string> {
    const [object, options] = [{ Bucket: this.name, Key: key }, { expiresIn: seconds }];
    return method === "GET"
      ? getSignedUrl(this.client, new GetObjectCommand(object), options)
      : getSignedUrl(this.client, new PutObjectCommand(object), options);
  }

  private open(key: string): Promise<GetObjectCommandOutput | undefined> {
    return this.client.send(new GetObjectCommand({ Bucket: this.name, Key: key })).catch((error) => {
      if (error instanceof NoSuchKey) return undefined;
      throw error;
    });
  }
}
