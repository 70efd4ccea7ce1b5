import { Status } from "../../../base/status";
import { HubEvent, HubEventKind, HubListener } from "../../../sensing/events";
import { ChipSettings, SelfTest } from "../../../drivers/imu/chip";
import { FOREVER } from "../../../kernel/duration";
import { Mutex } from "../../../kernel/objects/mutex";
import { now } from "../../../kernel/processor";
import { spawnWith } from "../../../kernel/task";
import { SensorOutlet } from "../../../sensing/outlet";
import { Sensor } from "../../../sensing/sensor";
import { lockDevice } from "../../../sensing/device-lock";
import { SensorServiceOptions } from "../options";
import { Sampler } from "./sampler";
import { ChipWiring } from "./wiring";

const STACK_BYTES = 2048;
/** A transfer that fails is tried this often in all before the chip is given up for gone. */
const READ_ATTEMPTS = 3;
/** Longer than a self-test. */
const CLOSING_US: i64 = 3_000_000;
const FIRST_BACK_OFF_US: f64 = 10_000;
const LONGEST_BACK_OFF_US: f64 = 1_000_000;

class Keeper extends HubListener {
  constructor(private outlet: SensorOutlet) {
    super();
  }

  onEvent(event: HubEvent): void {
    this.outlet.keep(event);
  }
}

/** Keeps a chip running. Its task reads it, and starts it again after a reset, stall or bus fault. */
@final
export class ChipDevice extends SensorOutlet {
  sampler: Sampler = changetype<Sampler>(0);
  /** While it is set, changes are only noted. */
  isHeld: bool = false;
  private mutex: Mutex = new Mutex("IMU chip");
  private off: ChipSettings = new ChipSettings();
  private isStarted: bool = false;
  private isClosed: bool = false;
  /** Whether the interrupt line could be watched. */
  private lineStatus: Status = Status.Ok;
  /** Why the chip has to be started again, or `Ok`. */
  private failure: Status = Status.Ok;
  /** The last transfer that failed since the chip gave a reading, or `Ok`. */
  private hiccup: Status = Status.Ok;
  private backOffUs: f64 = 0;
  private retryUs: f64 = 0;

  constructor(
    readonly wiring: ChipWiring,
    options: SensorServiceOptions,
  ) {
    super(options.eventCapacity);
    const interrupt = wiring.interrupt;
    this.sampler = new Sampler(wiring, this, options.usesFifo);
    if (interrupt) this.lineStatus = interrupt.listen(this.sampler);
    this.journal.listener = new Keeper(this);
    const body = (self: ChipDevice): void => self.run();
    spawnWith<ChipDevice>("imu sampler", options.priority, this, body, STACK_BYTES).inBackground();
  }

  waitUntilReady(): Status {
    this.lock();
    const status = this.isClosed ? Status.Closed : this.restart();
    this.isStarted = status == Status.Ok;
    this.mutex.unlock();
    return status;
  }

  /** Reads what the chip holds, and keeps its task away until `endChange`. */
  beginChange(): void {
    this.lock();
    if (this.failure == Status.Ok && !this.isClosed) this.readChip();
  }

  /** What was changed stands even if the chip cannot be told now: it is told when it recovers. */
  endChange(): Status {
    if (this.failure == Status.Ok && !this.isClosed && !this.isHeld)
      this.fail(this.sampler.apply());
    this.mutex.unlock();
    return this.isClosed ? Status.Closed : this.failure;
  }

  selfTest(into: SelfTest): Status {
    this.beginChange();
    const status = this.failure == Status.Ok ? this.wiring.chip.selfTest(into) : this.failure;
    if (this.failure == Status.Ok) this.fail(this.restart());
    this.endChange();
    return status;
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    // A suspended task may be in the middle of a change, and then the chip is left as it is.
    if (lockDevice(this.mutex, CLOSING_US) == Status.Ok) {
      if (this.isStarted && this.failure == Status.Ok) this.wiring.chip.configure(this.off);
      this.mutex.unlock();
    }
    this.sampler.attention.give();
    this.closeFeeds();
  }

  /** The service lets one caller in at a time, and the sampler soon lets go. */
  private lock(): void {
    let status = Status.Aborted;
    while (status != Status.Ok) status = this.mutex.lock();
  }

  private get dueUs(): f64 {
    return this.failure == Status.Ok ? this.sampler.dueUs : this.retryUs;
  }

  private run(): void {
    while (!this.isClosed) {
      const waitUs = ceil(this.dueUs - <f64>now());
      if (waitUs > 0) {
        this.sampler.attention.take(waitUs == Infinity ? FOREVER : <i64>waitUs);
        continue;
      }
      this.lock();
      if (!this.isClosed && this.failure == Status.Ok) this.readChip();
      else if (!this.isClosed) this.recover();
      this.mutex.unlock();
    }
  }

  private readChip(): void {
    const sampler = this.sampler;
    const fruitfulReads = sampler.fruitfulReads;
    let status = sampler.read();
    for (let attempt = 1; attempt < READ_ATTEMPTS && isPassing(status); attempt++) {
      this.hiccup = status;
      status = sampler.read();
    }
    if (sampler.fruitfulReads != fruitfulReads) this.hiccup = Status.Ok;
    // A bus that refuses only the long reads lets no reading through, but the chip is not at fault.
    if (status == Status.Ok && sampler.hasStalled) status = this.hiccup || Status.Timeout;
    this.fail(status);
  }

  private fail(status: Status): void {
    if (status == Status.Ok) return;
    this.failure = status;
    this.hiccup = Status.Ok;
    this.retryUs = 0;
    this.backOffUs = FIRST_BACK_OFF_US;
    this.sampler.attention.give();
    const sensor = this.sampler.wanted.accelerometer ? Sensor.Accelerometer : Sensor.Gyroscope;
    if (status == Status.DeviceReset) this.report(HubEventKind.Reset);
    else if (status == Status.Timeout) this.report(HubEventKind.Stalled, sensor);
    else this.report(HubEventKind.Disconnected, status);
  }

  private restart(): Status {
    this.sampler.forgetConfiguration();
    let status = this.lineStatus;
    if (status == Status.Ok) status = this.wiring.prepareBus();
    if (status == Status.Ok) status = this.wiring.chip.start();
    return status == Status.Ok ? this.sampler.apply() : status;
  }

  private recover(): void {
    this.failure = this.restart();
    this.retryUs = <f64>now() + this.backOffUs;
    this.backOffUs = min(2 * this.backOffUs, LONGEST_BACK_OFF_US);
    if (this.failure == Status.Ok) this.report(HubEventKind.Recovered);
  }
}

/** Whether it may be the fault of one transfer alone. */
function isPassing(status: Status): bool {
  return status != Status.Ok && status != Status.DeviceReset && status != Status.BusTimeout;
}
