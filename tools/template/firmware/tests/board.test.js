import assert from "node:assert/strict";
import { test } from "node:test";
import { Firmware, VirtualClock } from "tickwork";
import { build } from "tickwork/build";
import { simulatedBoard } from "tickwork/sim";

test("the LED changes every half second", async () => {
  const { wasm } = await build("assembly/main.ts");
  const clock = new VirtualClock();
  const { board, led } = simulatedBoard({ clock });
  const firmware = new Firmware(wasm, { clock, board, onPrint: () => {} });

  await firmware.run(1_200_000);

  assert.deepEqual(led.edges, [
    { high: true, timeUs: 0 },
    { high: false, timeUs: 500_000 },
    { high: true, timeUs: 1_000_000 },
  ]);
});
