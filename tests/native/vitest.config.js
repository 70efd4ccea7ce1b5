import { defineConfig } from "vitest/config";

const CACHE = `${import.meta.dirname}/../../node_modules/.cache`;

export default defineConfig({
  test: {
    // Not *.test.ts, which the default run would take.
    include: ["tests/native/*.native.ts"],
    maxWorkers: "100%",
    env: { TICKWORK_MODULE_CACHE: `${CACHE}/tickwork`, XDG_CACHE_HOME: `${CACHE}/tickwork-native` },
    // A large firmware takes the C compiler a minute.
    testTimeout: 240_000,
    hookTimeout: 400_000,
  },
});
