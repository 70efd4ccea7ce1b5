import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Firmware, VirtualClock } from "../../host/index.js";
import { build } from "../../tools/build/index.js";

/** Compiles firmware given as text. Each build takes seconds, so let one serve many tests. */
export async function buildSource(source, options = {}) {
  const folder = mkdtempSync(join(tmpdir(), "tickwork-"));
  try {
    writeFileSync(join(folder, "app.ts"), source);
    return (await build(join(folder, "app.ts"), options)).wasm;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Firmware that has not started, in virtual time unless a clock is given, and what it prints. */
export function load(wasm, { settings, board, ...options } = {}) {
  const lines = [];
  const firmware = new Firmware(wasm, {
    clock: new VirtualClock(),
    board: { ...board, settings: { ...board?.settings, ...settings } },
    onPrint: (line) => lines.push(line),
    ...options,
  });
  return { firmware, lines, clock: firmware.clock };
}
