// The firmware behind the TypeScript class `Bno08x`: the driver, and a task that makes its calls.

import {
  Bno08x,
  Bno08xOptions,
  SensorOutlet,
  Bno08xRvc,
  isBno08xRvc,
  openBno08x,
  openBno08xRvc,
  Sample,
  Status,
} from "tickwork/assembly";
import { perform } from "./calls";
import { BridgeCall } from "./mailbox";
import { SAMPLE_CAPACITY, serve } from "./server";

export { bridgeConsume, bridgeMailbox } from "./server";

const options = new Bno08xOptions();
options.sampleCapacity = SAMPLE_CAPACITY;
const imu: SensorOutlet = isBno08xRvc()
  ? openBno08xRvc("imu", options)
  : openBno08x("imu", options);
const newest = new Sample();

serve(imu, (call: i32): Status => {
  if (call == BridgeCall.WaitUntilReady) return imu.waitUntilReady();
  return imu instanceof Bno08xRvc ? Status.Unsupported : perform(<Bno08x>imu, call);
});

/** The address of a sensor's newest sample, or 0. */
export function bridgeLatest(sensor: i32): usize {
  return imu.latest(sensor, newest) == Status.Ok ? changetype<usize>(newest) : 0;
}

export function bridgeAccuracy(sensor: i32): i32 {
  return imu.accuracy(sensor);
}

export function bridgeHasNewData(sensor: i32): bool {
  return imu.hasNewData(sensor);
}
