// Closes a device with a listener, a loop and a call outstanding, and leaves the process to end.

import { Bno08x, RealClock } from "../../../../../host/index.js";
import { SimulatedBno08x } from "../../../../../host/sim/index.js";

const clock = new RealClock();
const imu = await Bno08x.open(new SimulatedBno08x({ clock }).wiring, { clock });
await imu.enable("gravity");
imu.onBatch(() => undefined);
const outstanding = Promise.allSettled([imu.samples("tapDetector").next(), imu.reset()]);
await imu.close();
await outstanding;
console.log("closed");
