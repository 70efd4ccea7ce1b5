import { Status } from "../../base/status";
import { Spi } from "../spi";
import { BusLock, DEFAULT_LOCK_TIMEOUT_US } from "./bus-lock";

/** The lock of one SPI bus. A device that is kept selected holds it once more. */
@final
export class SpiLock extends BusLock {
  selected: Spi | null = null;

  lock(): Status {
    const isNew = this.isNewToCaller;
    const status = super.lock();
    const selected = this.selected;
    // Whoever selected it has ended without releasing it.
    if (status == Status.Ok && isNew && selected) {
      selected.release();
      this.selected = null;
    }
    return status;
  }
}

/** A device that is used only under its bus's lock. */
export class LockedSpi extends Spi {
  constructor(
    private device: Spi,
    private turns: SpiLock,
  ) {
    super();
  }

  lock(): Status {
    return this.turns.lock();
  }

  unlock(): Status {
    return this.turns.unlock();
  }

  configure(mode: i32, frequencyHz: i32): Status {
    let status = this.enter();
    if (status != Status.Ok) return status;
    if (this.turns.selected) status = this.release();
    if (status == Status.Ok) status = this.device.configure(mode, frequencyHz);
    this.turns.unlock();
    return status;
  }

  transfer(writeAt: usize, readAt: usize, count: i32, keepSelected: bool): Status {
    let status = this.enter();
    if (status != Status.Ok) return status;
    const turns = this.turns;
    if (turns.selected) turns.unlock();
    turns.selected = this.device;
    status = this.device.transfer(writeAt, readAt, count, keepSelected);
    if (status == Status.Ok && keepSelected) return status;
    if (status != Status.Ok) this.device.release();
    turns.selected = null;
    turns.unlock();
    return status;
  }

  /** Takes the lock, unless the caller has left another device of the bus selected. */
  private enter(): Status {
    const status = this.turns.lock();
    const selected = this.turns.selected;
    if (status != Status.Ok || !selected || selected == this.device) return status;
    this.turns.unlock();
    return Status.Busy;
  }
}

/**
 * An SPI device that several tasks use. A task holds it for as long as the device is kept selected,
 * and a call that cannot lock it within `timeoutUs` returns `Timeout`.
 */
@final
export class SharedSpi extends LockedSpi {
  constructor(device: Spi, timeoutUs: i64 = DEFAULT_LOCK_TIMEOUT_US) {
    super(device, new SpiLock("shared SPI device", timeoutUs));
  }
}
