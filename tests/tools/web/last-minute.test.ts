import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Firmware, replay, VirtualClock } from "../../../host/index.js";
import { simulatedBoard } from "../../../host/sim/index.js";
import { LastMinute } from "../../../tools/web/bench/last-minute.js";

it("the page keeps a replayable minute of a long run, and at most half a minute more", async () => {
  const wasm = readFileSync(new URL("../../../dist/wasm/thermometer.wasm", import.meta.url));
  const [clock, kept] = [new VirtualClock(), new LastMinute()];
  const [lines, replayed, warnings] = [[], [], []];
  const { board } = simulatedBoard({ clock });
  const onPrint = (line) => lines.push(line);
  const firmware = new Firmware(wasm, { clock, board, record: kept.record, onPrint });
  await firmware.run(200e6);
  firmware.stop();
  await replay(await kept.bytes(), {
    onPrint: (line) => replayed.push(line),
    onWarning: (message) => warnings.push(message),
  });
  const startS = Number(/from ([\d.]+) s on/.exec(warnings[0])[1]);
  expect(200 - startS).toBeGreaterThanOrEqual(60);
  expect(200 - startS).toBeLessThanOrEqual(90);
  expect(replayed.length).toBeGreaterThan(0);
  expect(replayed).toEqual(lines.slice(-replayed.length));
});
