import { Status } from "../../../base/status";
import { Dac } from "../../../hal/analog/dac";
import { HostDevice } from "../device";
import { DeviceKind } from "../../device-kind";
import { hostSafeValue } from "../imports";


@external("tickwork", "dac_channel_count")
declare function hostDacChannelCount(handle: i32): i32;


@external("tickwork", "dac_resolution_bits")
declare function hostDacResolutionBits(handle: i32): i32;


@external("tickwork", "dac_reference_volts")
declare function hostDacReferenceVolts(handle: i32): f64;


@external("tickwork", "dac_write")
declare function hostDacWrite(task: usize, handle: i32, channel: i32, count: i32): i32;

class HostDac extends Dac {
  constructor(private device: HostDevice) {
    super();
    const handle = device.handle;
    this.describe(
      hostDacChannelCount(handle),
      hostDacResolutionBits(handle),
      hostDacReferenceVolts(handle),
    );
  }

  protected declareSafe(channel: i32, count: i32): Status {
    return hostSafeValue(this.device.handle, channel, count);
  }

  protected output(channel: i32, count: i32): Status {
    const device = this.device;
    return device.finish(hostDacWrite(device.begin(0), device.handle, channel, count));
  }
}

export function openDac(name: string): Dac {
  return new HostDac(new HostDevice(DeviceKind.Dac, "DAC", name));
}
