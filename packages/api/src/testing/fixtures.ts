import { randomUUID } from "node:crypto";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { inject } from "vitest";

export const scratchFolder = () => mkdtempSync(join(inject("scratch"), "case-"));

export async function sql(url, text, values = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a new, empty database. */
export async function freshDatabase() {
  const name = `test_${randomUUID().replaceAll("-", "")}`;
  await sql(inject("postgresUrl"), `create database ${name}`);
  return inject("postgresUrl").replace(/postgres$/, name);
}

export { CLINIC, CLINIC_TRUTH } from "../../../twin/src/testing/clinic.ts";
export { syntheticVisits } from "./clinic.ts";
