// The firmware behind the TypeScript class `Sensors`: the service, and a task that makes its calls.

import {
  ChipSource,
  openSensors,
  SelfTest,
  SensorServiceOptions,
  setting,
  Status,
  Text,
} from "tickwork/assembly";
import { allChips } from "tickwork/assembly/drivers/imu/catalogue";
import { give, SAMPLE_CAPACITY, serve, values } from "../bridge/server";
import { ServiceCall } from "./calls";

export { bridgeConsume, bridgeMailbox } from "../bridge/server";

const options = new SensorServiceOptions();
options.eventCapacity = SAMPLE_CAPACITY;
options.usesFifo = setting("imu.fifo", 1) != 0;
const service = openSensors("imu", options);
const chips = allChips();
const selfTest = new SelfTest();
const explanation = new Text(320);

function perform(call: i32): Status {
  const handle = <i32>values[0];
  switch (call) {
    case ServiceCall.Initialise:
      return service.initialise();
    case ServiceCall.Identify:
      return (<ChipSource>service.source).identify();
    case ServiceCall.Activate:
      return service.activate(handle, values[1] != 0);
    case ServiceCall.Configure:
      return service.configure(handle, <i64>values[1], <i64>values[2]);
    case ServiceCall.SetRange:
      return service.setRange(handle, values[1]);
    case ServiceCall.Flush:
      // The host reads samples in place, so it places the flush event itself.
      return service.flush(handle, false);
    case ServiceCall.HoldChanges:
      return service.holdChanges(values[0] != 0);
    case ServiceCall.SelfTest:
      return give(service.selfTest(selfTest), changetype<usize>(selfTest), 1);
    default:
      return Status.Unsupported;
  }
}

serve(service.source.outlet, perform);

/** The address of a `SensorInfo`, or 0 beyond the last. */
export function sensorsInfo(index: i32): usize {
  return index < service.sensorCount ? changetype<usize>(service.sensorAt(index)) : 0;
}

/** The address of a `ChipSpec`, or 0 beyond the last. */
export function sensorsChip(index: i32): usize {
  return index < chips.length ? changetype<usize>(chips[index].spec) : 0;
}

/** Empty unless the device knows more than the status says. */
export function sensorsExplain(status: Status): string {
  service.source.explain(status, explanation.clear());
  return explanation.toString();
}
