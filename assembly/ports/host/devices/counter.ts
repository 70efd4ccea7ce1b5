import { Slot } from "../../../base/slot";
import { Status } from "../../../base/status";
import { Counter } from "../../../hal/timing/counter";
import { HostDevice } from "../device";
import { DeviceKind } from "../../device-kind";


@external("tickwork", "counter_width_bits")
declare function hostCounterWidthBits(handle: i32): i32;


@external("tickwork", "counter_frequency_hz")
declare function hostCounterFrequencyHz(handle: i32): f64;


@external("tickwork", "counter_read")
declare function hostCounterRead(task: usize, handle: i32, count: Slot<u64>): i32;

class HostCounter extends Counter {
  constructor(private device: HostDevice) {
    super(hostCounterWidthBits(device.handle), hostCounterFrequencyHz(device.handle));
  }

  read(count: Slot<u64>): Status {
    const device = this.device;
    return device.finish(hostCounterRead(device.begin(0), device.handle, count));
  }
}

/** The counter as wide as the board has it. `ExtendedCounter` makes it 64 bits. */
export function openCounter(name: string): Counter {
  return new HostCounter(new HostDevice(DeviceKind.Counter, "counter", name));
}
