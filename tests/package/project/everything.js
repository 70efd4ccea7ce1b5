// Uses the core, a worker and both native packages. CommonJS has no top-level await.

import { Buffer } from "node:buffer";
import console from "node:console";
import { openBno08x, openCan, openSerial, RealClock } from "tickwork/node";

async function main() {
  for (const worker of [false, true]) {
    const imu = await openBno08x({ bus: "sim:i2c", worker });
    await imu.enable("gravity");
    console.log((await imu.samples().next()).value.sensor);
    await imu.close();
  }
  await openCan("nothing0", { clock: new RealClock() }).catch(({ message }) =>
    console.log(message),
  );
  const port = await openSerial("/dev/ptmx");
  await port.write(Buffer.of(1));
  await new RealClock().sleep(20_000);
  await port.close();
  console.log("opened a serial port");
}

void main();
