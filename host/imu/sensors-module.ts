// The core's side of `Sensors`. See assembly/modules/sensors.

import type { Status } from "../generated/base.js";
import type { Core } from "../runtime/core.js";
import { type BuildChoice, embeddedBytes } from "../runtime/embedded.js";
import { scalar, simd } from "../wasm/sensors.js";

interface SensorsExports {
  sensorsInfo(index: number): number;
  sensorsChip(index: number): number;
  sensorsExplain(status: Status): number;
}

export function sensorsWasm(choice: BuildChoice): Uint8Array {
  return embeddedBytes({ simd, scalar }, choice);
}

export function exportsOf(core: Core): SensorsExports {
  return core.calls as unknown as SensorsExports;
}

/** The records at the addresses that `addressOf` gives, up to the first 0. */
export function readAll<Item>(
  addressOf: (index: number) => number,
  read: (address: number) => Item,
): Item[] {
  const items: Item[] = [];
  while (addressOf(items.length) !== 0) items.push(read(addressOf(items.length)));
  return items;
}
