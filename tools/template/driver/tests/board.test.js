import assert from "node:assert/strict";
import { test } from "node:test";
import { build } from "tickwork/build";
import { Firmware, openBoard, VirtualClock } from "tickwork/node";

test("firmware reads the simulated chip at 25 Hz", async () => {
  const { wasm } = await build("assembly/main.ts");
  const clock = new VirtualClock();
  const { board } = await openBoard("board.json", { clock });
  const lines = [];
  const firmware = new Firmware(wasm, { clock, board, onPrint: (line) => lines.push(line) });

  await firmware.run(1_020_000);

  assert.deepEqual(lines, Array(25).fill("1.50 0.00 9.81 m/s²"));
});
