import { defineConfig } from "vitest/config";

/** Apart from `npm test`, because installing the package needs the registry. */
export default defineConfig({
  test: { include: ["test/package/*.test.ts"], testTimeout: 900_000, hookTimeout: 900_000 },
});
