import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    // The default leaves one processor idle, which on a small machine is half of them.
    maxWorkers: "100%",
    // Files share their worker, so that the compiler is loaded and warmed up only once.
    isolate: false,
    // A build whose sources, core and compiler have not changed is not made again.
    env: { TICKWORK_MODULE_CACHE: `${import.meta.dirname}/node_modules/.cache/tickwork` },
    // Many tests compile firmware first, which takes seconds on a small machine.
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
