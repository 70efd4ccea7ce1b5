import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { Pin } from "../pin";
import { Spi } from "../spi";
import { DEFAULT_LOCK_TIMEOUT_US } from "./bus-lock";
import { startOutput } from "./output";
import { LockedSpi, SpiLock } from "./shared-spi";

const UNKNOWN_MODE = -1;

/** The shared controller, which is set up again only when the settings change. */
class Controller {
  private mode: i32 = UNKNOWN_MODE;
  private frequencyHz: i32 = 0;

  constructor(readonly bus: Spi) {}

  adopt(mode: i32, frequencyHz: i32): Status {
    if (mode == this.mode && frequencyHz == this.frequencyHz) return Status.Ok;
    const keepsPolarity = mode >> 1 == this.mode >> 1;
    this.mode = UNKNOWN_MODE;
    let status = this.bus.configure(mode, frequencyHz);
    // Some controllers move the clock to its idle level only for a transfer. A device that was
    // selected by then would count that edge as a bit.
    if (status == Status.Ok && !keepsPolarity) {
      status = this.bus.transfer(0, 0, 0, true);
      if (status == Status.Ok) status = this.bus.release();
    }
    if (status != Status.Ok) return status;
    this.mode = mode;
    this.frequencyHz = frequencyHz;
    return status;
  }
}

class SelectedByPin extends Spi {
  private isSelected: bool = false;

  constructor(
    private controller: Controller,
    private chipSelect: Pin,
    private mode: i32,
    private frequencyHz: i32,
  ) {
    super();
  }

  configure(mode: i32, frequencyHz: i32): Status {
    if (<u32>mode > 3 || frequencyHz <= 0) return Status.InvalidArgument;
    const status = this.controller.adopt(mode, frequencyHz);
    if (status != Status.Ok) return status;
    this.mode = mode;
    this.frequencyHz = frequencyHz;
    return status;
  }

  transfer(writeAt: usize, readAt: usize, count: i32, keepSelected: bool): Status {
    let status = count > 0 || keepSelected ? this.select() : Status.Ok;
    if (status == Status.Ok && count > 0)
      status = this.controller.bus.transfer(writeAt, readAt, count, false);
    if (keepSelected || !this.isSelected) return status;
    const released = this.chipSelect.write(true);
    this.isSelected = false;
    return status == Status.Ok ? released : status;
  }

  private select(): Status {
    if (this.isSelected) return Status.Ok;
    const status = this.controller.adopt(this.mode, this.frequencyHz);
    if (status != Status.Ok) return status;
    this.isSelected = true;
    return this.chipSelect.write(false);
  }
}

/**
 * Shares one controller among devices that have pins for chip selects, and among tasks. The
 * controller's own chip select must lead nowhere. It is locked as a `SharedSpi` is.
 */
@final
export class SpiArbiter {
  private controller: Controller;
  private turns: SpiLock;

  constructor(bus: Spi, timeoutUs: i64 = DEFAULT_LOCK_TIMEOUT_US) {
    this.controller = new Controller(bus);
    this.turns = new SpiLock("shared SPI bus", timeoutUs);
  }

  /** At start-up: adds a device, and raises its chip select. */
  device(chipSelect: Pin, mode: i32 = 0, frequencyHz: i32 = 1_000_000): Spi {
    requireThat(<u32>mode <= 3 && frequencyHz > 0, "SPI needs a mode from 0 to 3, and a frequency");
    // A pin that fails here fails again in the first transfer, which has a status to return.
    startOutput(chipSelect, true);
    const device = new SelectedByPin(this.controller, chipSelect, mode, frequencyHz);
    return new LockedSpi(device, this.turns);
  }
}
