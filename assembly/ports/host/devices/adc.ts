import { Slot } from "../../../base/slot";
import { Status } from "../../../base/status";
import { Adc } from "../../../hal/analog/adc";
import { Deadline } from "../../../kernel/deadlines";
import { FOREVER } from "../../../kernel/duration";
import { self } from "../../../kernel/processor";
import { TaskRecord } from "../../../kernel/task-record";
import { endWait, isUndecided } from "../../../kernel/wait";
import { HostDevice } from "../device";
import { DeviceKind } from "../../device-kind";


@external("tickwork", "adc_channel_count")
declare function hostAdcChannelCount(handle: i32): i32;


@external("tickwork", "adc_resolution_bits")
declare function hostAdcResolutionBits(handle: i32): i32;


@external("tickwork", "adc_reference_volts")
declare function hostAdcReferenceVolts(handle: i32): f64;


@external("tickwork", "adc_configure")
declare function hostAdcConfigure(task: usize, handle: i32, bits: i32, referenceVolts: f64): i32;


@external("tickwork", "adc_convert")
declare function hostAdcConvert(task: usize, handle: i32, channel: i32, count: Slot<i32>): i32;

/** Ends a task's wait for the host sooner than the bus's own time-out would. */
class ConversionDeadline extends Deadline {
  task: TaskRecord | null = null;
  hasExpired: bool = false;

  expire(): void {
    const task = changetype<TaskRecord>(this.task);
    this.hasExpired = true;
    if (isUndecided(task)) endWait(task, Status.Timeout);
  }
}

class HostAdc extends Adc {
  private deadline: ConversionDeadline = new ConversionDeadline();

  constructor(
    readonly device: HostDevice,
    readonly openedBefore: HostAdc | null,
  ) {
    super();
    this.askFormat();
  }

  convert(channel: i32, count: Slot<i32>, deadlineUs: i64): Status {
    const device = this.device;
    const deadline = this.deadline;
    deadline.disarm();
    deadline.task = self();
    deadline.hasExpired = false;
    if (deadlineUs != FOREVER) deadline.arm(deadlineUs);
    const status = device.finish(hostAdcConvert(device.begin(0), device.handle, channel, count));
    deadline.disarm();
    return status == Status.BusTimeout && deadline.hasExpired ? Status.Timeout : status;
  }

  protected apply(resolutionBits: i32, referenceVolts: f64): Status {
    const device = this.device;
    const task = device.begin(0);
    const status = device.finish(
      hostAdcConfigure(task, device.handle, resolutionBits, referenceVolts),
    );
    this.askFormat();
    return status;
  }

  private askFormat(): void {
    const handle = this.device.handle;
    this.describe(
      hostAdcChannelCount(handle),
      hostAdcResolutionBits(handle),
      hostAdcReferenceVolts(handle),
    );
  }
}

let lastOpened: HostAdc | null = null;

/** One name always gives one object, so that all its users share its turns and its calibration. */
export function openAdc(name: string): Adc {
  let adc = lastOpened;
  while (adc && adc.device.name != name) adc = adc.openedBefore;
  if (adc) return adc;
  const opened = new HostAdc(new HostDevice(DeviceKind.Adc, "ADC", name), lastOpened);
  lastOpened = opened;
  return opened;
}
