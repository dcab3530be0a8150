import { defineConfig } from "vitest/config";

const NEVER = ["test/package/**", "**/node_modules/**"];
/** They need no database, but each runs whole calibrations, so they go with the slower tests. */
const CALIBRATING = ["advice/ranking", "general/write", "calibration/procedure", "calibration/judge"].map(
  (name) => `packages/twin/src/${name}.test.ts`,
);

/** For the tests that run whole calibrations and commands, three at a time on two cores. */
const WHOLE_RUNS = { testTimeout: 600_000, hookTimeout: 600_000 };

export default defineConfig({
  resolve: {
    // Vite would pick graphql's ES build, and Node gives the libraries the CommonJS one.
    alias: [{ find: /^graphql$/, replacement: "graphql/index.js" }],
  },
  test: {
    // The projects without a database keep no state, so their files share modules and compiled code.
    projects: [
      {
        extends: true,
        // The simulator's own tests run on the core that checks every index.
        resolve: { alias: [{ find: /generated\/core\.ts$/, replacement: "generated/checked-core.ts" }] },
        test: { name: "sim", isolate: false, include: ["packages/sim/**/*.test.ts"] },
      },
      {
        extends: true,
        test: {
          name: "pure",
          isolate: false,
          include: ["packages/{optimizer,twin,web}/**/*.test.ts"],
          exclude: [...NEVER, ...CALIBRATING],
        },
      },
      { extends: true, test: { name: "calibrations", isolate: false, include: CALIBRATING, ...WHOLE_RUNS } },
      {
        extends: true,
        test: {
          name: "records",
          isolate: false,
          include: ["packages/records/**/*.test.ts"],
          globalSetup: "packages/records/src/testing/global-setup.ts",
        },
      },
      {
        extends: true,
        test: {
          name: "service",
          ...WHOLE_RUNS,
          include: ["packages/{api,cli}/**/*.test.ts", "test/**/*.test.ts"],
          globalSetup: "packages/api/src/testing/global-setup.ts",
        },
      },
    ],
    exclude: NEVER,
    // Vitest empties every style sheet that is not named here, and the reports embed these.
    css: { include: [/(report|board)\.css/] },
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
  },
});
