import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, describe, expect, test, vi } from "vitest";
import { scratchFolder, sql } from "../testing/fixtures.ts";
import { useEmbeddedPostgres } from "./embedded.ts";
import { npmPostgresFolder } from "./npm-postgres.ts";
import { chooseBuild, rememberBuild } from "./postgres-builds.ts";
import { explainFailure } from "./postgres-programs.ts";

/** Under root, the user nobody must reach the programs. */
const open = mkdtempSync(join(tmpdir(), "edtwin-builds-"));
chmodSync(open, 0o755);
afterAll(() => rmSync(open, { recursive: true }));
afterEach(() => vi.unstubAllEnvs());

const usual = chooseBuild();

async function ask(home, setting, text) {
  vi.stubEnv("EDTWIN_POSTGRES_BIN", setting);
  const postgres = await useEmbeddedPostgres(home);
  return sql(postgres.url, text).finally(() => postgres.release());
}

describe.skipIf(process.platform === "win32")("among installations that only tell their version", () => {
  function installed(version, extensions = ["cube", "btree_gist"]) {
    const prefix = mkdtempSync(join(open, `${version}-`));
    chmodSync(prefix, 0o755);
    for (const folder of ["bin", "share/extension"]) mkdirSync(join(prefix, folder), { recursive: true });
    for (const name of ["postgres", "initdb", "pg_ctl"])
      writeFileSync(join(prefix, "bin", name), `#!/bin/sh\necho "${name} (PostgreSQL) ${version}"`, { mode: 0o755 });
    for (const name of extensions) writeFileSync(join(prefix, "share/extension", `${name}.control`), "");
    return join(prefix, "bin");
  }
  function homeOf(major) {
    const folder = scratchFolder();
    mkdirSync(join(folder, "data"));
    if (major) writeFileSync(join(folder, "data", "PG_VERSION"), `${major}\n`);
    return folder;
  }
  function choose(folder, bins, setting = "") {
    vi.stubEnv("EDTWIN_POSTGRES_BIN", setting);
    return chooseBuild(folder, bins);
  }

  test("a new home takes 17, else the newest, and the npm copy only if none will do", () => {
    const [v14, v15, v17, v18, bare] = [
      ...["14.9", "15.1", "17.2", "18.0"].map((v) => installed(v)),
      installed("17.3", []),
    ];
    expect(choose(homeOf(), [v15, v18, bare, v17]).bin).toBe(v17);
    expect(choose(homeOf(), [v15, v18]).bin).toBe(v18);
    expect(choose(homeOf(), [v14, bare, open])).toMatchObject({ source: "npm", major: 17 });
  });

  test("a home keeps to its version after an upgrade, and says what to install once that has gone", async () => {
    const [v15, v18, home] = [installed("15.1"), installed("18.0"), homeOf(15)];
    expect(choose(homeOf(17), [v15, v18]).source).toBe("npm");
    await rememberBuild(home, choose(home, [v18, v15]));
    expect(choose(home, [v18]).bin).toBe(v15);
    rmSync(v15, { recursive: true });
    expect(() => choose(home, [v18])).toThrow(/needs Postgres 15.*untouched.*version 18\.0.*postgresql-15/s);
  });

  test("the setting wins, and nothing takes its place if it is wrong", () => {
    const [v15, v17] = [installed("15.1"), installed("17.2")];
    expect(choose(homeOf(), [v17], v15)).toMatchObject({ bin: v15, source: "setting" });
    expect(() => choose(homeOf(17), [v17], v15)).toThrow("It is version 15.1");
    expect(() => choose(homeOf(), [v17], installed("17.0", ["cube"]))).toThrow("lacks btree_gist");
    expect(() => choose(homeOf(), [v17], open)).toThrow("does not hold the programs");
  });

  test("a program whose loader is missing is explained", () => {
    const bin = installed("17.2");
    writeFileSync(join(bin, "postgres"), "#!/no/such/loader\n");
    expect(() => choose(homeOf(), [], bin)).toThrow("glibc");
  });
});

test("Windows's silent exit for a missing library is explained", () => {
  for (const status of [3221225781, -1073741515]) expect(explainFailure({ status })).toContain("VCRUNTIME140.dll");
});

test.runIf(usual.source !== "npm" && usual.major === 17).each([
  [usual.bin, "npm"],
  ["npm", usual.bin],
])("a home made by %s opens under %s, with its index", async (maker, other) => {
  const home = scratchFolder();
  await ask(
    home,
    maker,
    `create extension cube; create extension btree_gist;
     create table points as select 'é' || n % 2 as scope, cube(n) as point from generate_series(1, 2000) n;
     create index on points using gist (scope, point); alter database postgres set enable_seqscan = off`,
  );
  const found = "select count(*)::int from points where scope = 'é1' and point <@ cube(1, 10)";
  expect(await ask(home, other, found)).toEqual([{ count: 5 }]);
  expect(existsSync(join(home, "postgres", "data", "postmaster.pid"))).toBe(false);
});

test.runIf(process.platform === "linux")(
  "programs under a path in a legacy code page make a UTF-8 database",
  async () => {
    // Node cannot spell such a path, so it gets a link, which Postgres resolves.
    const copy = `d=$(printf 'Jos\\351'); cp -R "$0" "$d" && chmod -R a+rX "$d" && ln -s "$d" link`;
    execFileSync("sh", ["-c", copy, npmPostgresFolder()], { cwd: open });
    try {
      const home = scratchFolder();
      const encodings = `select datname, pg_encoding_to_char(encoding) as encoding from pg_database
      where datname <> 'template1' order by 1`;
      expect(await ask(home, join(open, "link", "bin"), encodings)).toEqual([
        { datname: "postgres", encoding: "UTF8" },
        { datname: "template0", encoding: "SQL_ASCII" },
      ]);
      await ask(home, join(open, "link", "bin"), "create extension cube");
      expect(readFileSync(join(home, "postgres", "last-programs"), "utf8")).toBe(join(open, "link", "bin"));
    } finally {
      execFileSync("sh", ["-c", "rm -r Jos*"], { cwd: open });
    }
  },
);
