import { Bno08x } from "../../imu/bno08x/bno08x.js";
import type { OpenOptions } from "../../imu/device.js";
import { openWired } from "../../imu/open-wired.js";
import { Sensors } from "../../imu/sensors/sensors.js";
import type { Bno08xWiring, SensorWiring } from "../../imu/wiring.js";
import type { WireBno08xOptions, WireSensorsOptions } from "./options.js";
import { wireBno08x, wireSensors } from "./wire.js";

const inWorker = async () => (await import("./worker/open.js")).openInWorker;

interface ThreadOptions extends OpenOptions {
  /** Runs the bus and the driver in a worker thread, so that a busy program costs no samples. */
  worker?: boolean;
}

/**
 * Where `openBno08x` finds the device, and how it runs the driver. The default clock is a new
 * `RealClock`, and only a `sim:` bus takes a virtual one.
 */
export interface OpenBno08xOptions extends Omit<WireBno08xOptions, "clock">, ThreadOptions {}

/** Wires a BNO08x and starts it. Closing the device frees its bus and lines. */
export function openBno08x(options: OpenBno08xOptions): Promise<Bno08x> {
  const open = (wiring: Bno08xWiring, all: OpenOptions) => Bno08x.open(wiring, all);
  if (options?.worker) return inWorker().then((start) => start("bno08x", options, open));
  return openWired(options, (clock) => wireBno08x({ ...options, clock }), open);
}

/** Which IMU `openSensors` opens, where it is, and how the driver runs. */
export interface OpenSensorsOptions extends Omit<WireSensorsOptions, "clock">, ThreadOptions {}

/** Wires any IMU and starts it. Closing the device frees its bus and lines. */
export function openSensors(options: OpenSensorsOptions): Promise<Sensors> {
  const open = (wiring: SensorWiring, all: OpenOptions) => Sensors.open(wiring, all);
  if (options?.worker) return inWorker().then((start) => start("sensors", options, open));
  return openWired(options, (clock) => wireSensors({ ...options, clock }), open);
}
