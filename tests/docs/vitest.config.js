import { defineConfig } from "vitest/config";

const CACHE = `${import.meta.dirname}/../../node_modules/.cache`;

export default defineConfig({
  test: {
    // Not *.test.ts, which the default run would take.
    include: ["tests/docs/*.docs.ts"],
    maxWorkers: "100%",
    env: { TICKWORK_MODULE_CACHE: `${CACHE}/tickwork`, XDG_CACHE_HOME: `${CACHE}/tickwork-native` },
    // One step may install packages, or compile C.
    testTimeout: 400_000,
    hookTimeout: 400_000,
  },
});
