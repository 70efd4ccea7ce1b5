import { Bno08x } from "../../imu/bno08x/bno08x.js";
import type { OpenOptions } from "../../imu/device.js";
import { openWired } from "../../imu/open-wired.js";
import { Sensors } from "../../imu/sensors/sensors.js";
import type { WireBno08xOptions, WireSensorsOptions } from "./options.js";
import { wireBno08x, wireSensors } from "./wire.js";

export interface OpenBno08xOptions extends Omit<WireBno08xOptions, "clock">, OpenOptions {}

/** Wires a BNO08x and starts it. Closing the device frees its bus and lines. */
export function openBno08x(options: OpenBno08xOptions): Promise<Bno08x> {
  return openWired(
    options,
    (clock) => wireBno08x({ ...options, clock }),
    (wiring, all) => Bno08x.open(wiring, all),
  );
}

export interface OpenSensorsOptions extends Omit<WireSensorsOptions, "clock">, OpenOptions {}

/** Wires any IMU and starts it. Closing the device frees its bus and lines. */
export function openSensors(options: OpenSensorsOptions): Promise<Sensors> {
  return openWired(
    options,
    (clock) => wireSensors({ ...options, clock }),
    (wiring, all) => Sensors.open(wiring, all),
  );
}
