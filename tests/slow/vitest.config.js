import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["tests/slow/*.slow.ts"], testTimeout: 300_000, hookTimeout: 300_000 },
});
