// What the name of an IMU's bus stands for, wherever one is given.

import { basename } from "node:path";
import { invalid } from "../../checks.js";
import type { BusKind } from "../../imu/wiring-checks.js";
import { followLinks } from "../system/device-file.js";

const CHOICES = "a device such as /dev/i2c-1, or sim:i2c, sim:spi or sim:uart";

export interface BusChoice {
  kind: BusKind;
  isSimulated: boolean;
}

/** Undefined for a name that is not a simulated bus's. */
export function simulatedBusKind(name: string): BusKind | undefined {
  if (!/^sim(:|$)/.test(name)) return undefined;
  const kind = name.slice("sim:".length);
  if (kind === "i2c" || kind === "spi" || kind === "uart") return kind;
  throw invalid(`there is no bus ${name}: give ${CHOICES}`);
}

export function identifyBus(name: string): BusChoice {
  if (typeof name !== "string" || name === "") throw invalid(`an IMU needs a bus: ${CHOICES}`);
  const simulated = simulatedBusKind(name);
  if (simulated) return { kind: simulated, isSimulated: true };
  const file = basename(followLinks(name));
  const kind = file.startsWith("i2c") ? "i2c" : file.startsWith("spi") ? "spi" : "uart";
  return { kind, isSimulated: false };
}
