import { Status } from "../../base/status";
import { FOREVER } from "../../kernel/duration";
import { RecursiveMutex } from "../../kernel/objects/mutex";
import { barriers } from "../../kernel/processor";
import { Uart } from "../uart";
import { FlowControl, Parity } from "./settings";

/**
 * A port that several tasks write to. Each call is whole, and `lock` joins calls together. A
 * `UartSender` counts as another task.
 */
export class SharedUart extends Uart {
  private mutex: RecursiveMutex = new RecursiveMutex();

  constructor(protected port: Uart) {
    super();
    this.settings = port.settings;
    this.arrivals = port.arrivals;
    this.mutex.name = port.arrivals.name;
  }

  /** Acquires the port: other tasks' writes wait until `unlock`. It nests. */
  lock(timeoutUs: i64 = FOREVER): Status {
    return this.mutex.lock(timeoutUs);
  }

  unlock(): Status {
    return this.mutex.unlock();
  }

  beginSending(): Status {
    let status = this.enter();
    if (status != Status.Ok) return status;
    status = this.takeLine();
    if (status != Status.Ok) this.leave();
    return status;
  }

  endSending(): Status {
    const status = this.releaseLine();
    this.leave();
    return status;
  }

  writeFrom(from: usize, count: i32): Status {
    const status = this.beginSending();
    return status == Status.Ok ? this.endAfter(this.transmit(from, count)) : status;
  }

  readInto(to: usize, limit: i32): i32 {
    const port = this.port;
    // A driver may have put in a semaphore of its own, and it reads before it waits.
    port.arrivals = this.arrivals;
    const count = port.readInto(to, limit);
    this.arrivalUs = port.arrivalUs;
    this.hasEnded = port.hasEnded;
    this.overrunBytes = port.overrunBytes;
    this.framingErrors = port.framingErrors;
    this.parityErrors = port.parityErrors;
    this.breaks = port.breaks;
    return count;
  }

  protected applySettings(
    baudRate: i32,
    dataBits: i32,
    parity: Parity,
    stopBits: i32,
    flowControl: FlowControl,
  ): Status {
    let status = this.enter();
    if (status != Status.Ok) return status;
    status = this.port.configure(baudRate, dataBits, parity, stopBits, flowControl);
    this.leave();
    return status;
  }

  protected holdBreak(durationUs: i64): Status {
    const status = this.beginSending();
    return status == Status.Ok ? this.endAfter(this.port.sendBreak(durationUs)) : status;
  }

  protected takeLine(): Status {
    return this.port.beginSending();
  }

  protected transmit(from: usize, count: i32): Status {
    return this.port.writeFrom(from, count);
  }

  protected releaseLine(): Status {
    return this.port.endSending();
  }

  private endAfter(status: Status): Status {
    const ending = this.endSending();
    return status == Status.Ok ? ending : status;
  }

  /** A caller that cannot wait cannot be interrupted by a task either, so it needs no lock. */
  private enter(): Status {
    if (barriers == 0) return this.mutex.lock();
    return this.mutex.holder ? Status.Busy : Status.Ok;
  }

  private leave(): void {
    if (barriers == 0) this.mutex.unlock();
  }
}
