import { defineConfig } from "vitest/config";

export default defineConfig({
  test: { include: ["tests/linux/*.linux.ts"], testTimeout: 180_000, hookTimeout: 180_000 },
});
