import { Status } from "../../../base/status";
import { EdgeListener, Level, Pin, PinMode, Pull } from "../../../hal/pin";
import { Interrupt } from "../../../kernel/interrupt";
import { HostDevice } from "../device";
import { DeviceKind } from "../../device-kind";
import { hostSafeValue, hostWatch } from "../imports";


@external("tickwork", "pin_read")
declare function hostPinRead(task: usize, handle: i32, levelAt: usize): i32;


@external("tickwork", "pin_write")
declare function hostPinWrite(task: usize, handle: i32, high: bool): i32;


@external("tickwork", "pin_configure")
declare function hostPinConfigure(
  task: usize,
  handle: i32,
  mode: PinMode,
  pull: Pull,
  startHigh: bool,
): i32;

class EdgeInterrupt extends Interrupt {
  listener: EdgeListener | null = null;

  protected handle(level: i32, timeUs: i64): void {
    const listener = this.listener;
    if (listener) listener.onEdge(level != 0, timeUs);
  }
}

class HostPin extends Pin {
  private level: u8 = 0;
  /** For `toggle`, since an output may be unreadable, or held low by another driver. */
  private written: Level = Level.Unknown;
  private source: EdgeInterrupt = new EdgeInterrupt();

  constructor(private device: HostDevice) {
    super();
    this.source.name = device.name;
  }

  read(): Level {
    const device = this.device;
    const levelAt = changetype<usize>(this) + offsetof<HostPin>("level");
    const status = device.finish(hostPinRead(device.begin(0), device.handle, levelAt));
    return status == Status.Ok ? this.level : Level.Unknown;
  }

  write(high: bool): Status {
    const device = this.device;
    const status = device.finish(hostPinWrite(device.begin(0), device.handle, high));
    if (status == Status.Ok) this.written = high ? Level.High : Level.Low;
    return status;
  }

  configure(mode: PinMode, pull: Pull, startHigh: bool): Status {
    const device = this.device;
    const task = device.begin(0);
    const status = device.finish(hostPinConfigure(task, device.handle, mode, pull, startHigh));
    if (status == Status.Ok)
      this.written = mode == PinMode.Input ? Level.Unknown : startHigh ? Level.High : Level.Low;
    return status;
  }

  setSafeLevel(high: bool): Status {
    return hostSafeValue(this.device.handle, 0, high ? 1 : 0);
  }

  toggle(): Status {
    return this.written == Level.Unknown ? super.toggle() : this.write(this.written == Level.Low);
  }

  listen(listener: EdgeListener): Status {
    this.source.listener = listener;
    return hostWatch(this.device.handle, changetype<usize>(this.source));
  }
}

export function openPin(name: string): Pin {
  return new HostPin(new HostDevice(DeviceKind.Pin, "pin", name));
}
