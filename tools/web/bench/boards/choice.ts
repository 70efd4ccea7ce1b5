// Tells which of the built-in boards a firmware is for, by running its start-up on both at once.

import { Firmware, mergeBoards, VirtualClock } from "../../../../host/browser/index.js";
import { simulatedBoard, simulatedTracker } from "../../../../host/sim/index.js";

type Sections = Record<string, Record<string, unknown> | undefined>;

/** Whether it opens, or looks for, a part that only the tracker's board has. */
export function opensTrackerParts(wasm: Uint8Array): boolean {
  const clock = new VirtualClock();
  const standard = simulatedBoard({ clock }).board;
  const board = mergeBoards(simulatedTracker({ clock }).board, standard);
  let isWanted = false;
  for (const [section, parts = {}] of Object.entries(board as Sections)) {
    for (const [name, part] of Object.entries(parts)) {
      if ((standard as Sections)[section]?.[name] !== undefined) continue;
      Object.defineProperty(parts, name, { get: () => ((isWanted = true), part) });
    }
  }
  const firmware = new Firmware(wasm, { clock, board, onPrint: () => undefined });
  try {
    firmware.start();
  } catch {
    // The real start will meet the same fault, and show it.
  }
  firmware.stop();
  return isWanted;
}
