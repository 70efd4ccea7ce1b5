import { Status } from "../../base/status";
import { I2c } from "../i2c";
import { BusLock, DEFAULT_LOCK_TIMEOUT_US } from "./bus-lock";

/**
 * An I2C bus that several tasks use. A call that cannot lock it within `timeoutUs` returns
 * `Timeout`.
 */
@final
export class SharedI2c extends I2c {
  private turns: BusLock = changetype<BusLock>(0);

  constructor(
    private bus: I2c,
    timeoutUs: i64 = DEFAULT_LOCK_TIMEOUT_US,
  ) {
    super();
    this.turns = new BusLock("shared I2C bus", timeoutUs);
  }

  lock(): Status {
    return this.turns.lock();
  }

  unlock(): Status {
    return this.turns.unlock();
  }

  protected transact(
    address: i32,
    writeAt: usize,
    writeCount: i32,
    readAt: usize,
    readCount: i32,
  ): Status {
    let status = this.turns.lock();
    if (status != Status.Ok) return status;
    status = this.bus.transfer(address, writeAt, writeCount, readAt, readCount);
    this.turns.unlock();
    return status;
  }
}
