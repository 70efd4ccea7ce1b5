import { invalid } from "../../checks.js";
import { explain } from "../explain.js";
import { Device, type OpenOptions } from "../device.js";
import { sensorId } from "../names.js";
import { periodOf, type Rate, type RateOptions } from "../rate.js";
import type { Sample, SensorName } from "../sample.js";
import type { SampleStream } from "../sample-stream.js";
import { TickworkError } from "../../errors.js";
import { ServiceCall } from "../../generated/modules.js";
import { Status } from "../../generated/base.js";
import { type ChipInfo, chipOf, knownChips } from "../chips.js";
import { checkWiring } from "../wiring-checks.js";
import { sensorBoard, type SensorWiring } from "../wiring.js";
import { readSelfTest, readSensorInfo, type SelfTestResult, type SensorInfo } from "./info.js";
import { exportsOf, readAll, sensorsWasm } from "../sensors-module.js";

/** The rate, batching and range of one sensor of `Sensors`. */
export interface SensorOptions extends RateOptions {
  /** How long an event may be held back, to be fetched with others. The default is 0. */
  latencyUs?: number;
  /** For a raw chip's accelerometer or gyroscope: the largest value to measure, in its unit. */
  range?: number;
}

/** All that was held back for the sensor `flushed` has come before this event. */
export interface FlushComplete {
  sensor: "flushComplete";
  flushed: SensorName;
}

/** What `Sensors.getEvents` gives: a sample, or the end of a flush. */
export type SensorEvent = Sample | FlushComplete;

/**
 * The sensors of one IMU of any make, on the model of Android's sensor HAL. A raw chip with a
 * gyroscope gets fused orientation too.
 *
 * In Node, `openSensors` opens its bus too. For what only a BNO08x has, such as tare and dynamic
 * calibration, use `Bno08x`.
 *
 * @example
 * ```ts
 * const sensors = await openSensors({ driver: "lsm6dso", bus: "sim:i2c" });
 * await sensors.activate("accelerometer", { rateHz: 104 });
 * console.log(await sensors.getEvents());
 * await sensors.close();
 * ```
 */
export class Sensors extends Device {
  readonly timing: "edge" | "read";
  /** What `getEvents` has yet to return, from its first call on. */
  private polled: SampleStream | undefined;
  private readonly flushes: FlushComplete[] = [];

  private constructor(wiring: SensorWiring, chip: ChipInfo | null, options: OpenOptions) {
    super(
      {
        wasm: sensorsWasm(options),
        board: sensorBoard(wiring),
        explain: (action, status, busError, core) => {
          const detail = core.text(exportsOf(core).sensorsExplain(status));
          return explain(action, status, { wiring, chip, detail }, busError);
        },
      },
      options,
    );
    this.timing = wiring.interrupt ? "edge" : "read";
  }

  /** Initialises the service on the bus given: checks the device's identity, and resets it. */
  static open(wiring: SensorWiring, options: OpenOptions = {}): Promise<Sensors> {
    return Sensors.startWith(ServiceCall.Initialise, wiring, options);
  }

  /** Which raw chip is on an SPI device or at an I2C address, or null. It only reads. */
  static async identify(
    wiring: Pick<SensorWiring, "i2c" | "address" | "spi">,
    options: Pick<OpenOptions, "clock"> = {},
  ): Promise<ChipInfo | null> {
    const { i2c, spi, address } = wiring;
    for (const chip of knownChips()) {
      if (!(spi ? chip.hasSpi : chip.addresses.includes(address ?? NaN))) continue;
      try {
        const { driver } = chip;
        const guess = { driver, i2c, spi, address };
        await (await Sensors.startWith(ServiceCall.Identify, guess, options)).close();
        return chip;
      } catch (error) {
        if (!(error instanceof TickworkError && error.status === Status.WrongDevice)) throw error;
      }
    }
    return null;
  }

  private static startWith(call: ServiceCall, wiring: SensorWiring, options: OpenOptions) {
    const create = () => {
      const chip = chipOf(wiring.driver);
      checkWiring(chip, wiring);
      return new Sensors(wiring, chip, options);
    };
    return Device.start(
      create,
      { action: `start the ${wiring.driver ?? "bno08x"}`, call },
      options,
    );
  }

  list(): SensorInfo[] {
    const { core } = this.bridge;
    return readAll(
      (index) => exportsOf(core).sensorsInfo(index),
      (address) => readSensorInfo(core, address),
    );
  }

  /** Turns a sensor on, after `configure` if there are options, and resolves to the rate granted. */
  async activate(sensor: SensorName, options?: SensorOptions): Promise<Rate> {
    if (options) await this.configure(sensor, options);
    await this.call(`activate ${sensor}`, ServiceCall.Activate, sensor, 1);
    return this.rate(sensor);
  }

  /** As `activate` for each, but a raw chip is set up only once, so none of them has a gap. */
  async activateAll(sensors: readonly SensorName[], options?: SensorOptions): Promise<Rate[]> {
    const action = `activate ${sensors.join(", ")}`;
    const hold = (isHeld: number) =>
      this.bridge.request({ action, call: ServiceCall.HoldChanges, values: [isHeld] });
    try {
      await hold(1);
      for (const sensor of sensors) await this.activate(sensor, options);
    } finally {
      await hold(0);
    }
    return sensors.map((sensor) => this.rate(sensor));
  }

  /** Its undelivered samples are thrown away. */
  async deactivate(sensor: SensorName): Promise<void> {
    try {
      await this.call(`deactivate ${sensor}`, ServiceCall.Activate, sensor, 0);
    } finally {
      this.bridge.discard?.(sensor);
      for (const stream of this.streams) stream.discard(sensor);
    }
  }

  /** Before or after `activate`. A rate beyond the sensor's limits becomes the limit. */
  async configure(sensor: SensorName, options: SensorOptions): Promise<Rate> {
    const { latencyUs = 0, range } = options;
    const periodUs = periodOf(options);
    if (!(latencyUs >= 0)) throw invalid(`a latency must be 0 or more, not ${latencyUs}`);
    if (range !== undefined) {
      const action = `set the range of ${sensor} to ${range}`;
      const status = await this.call(action, ServiceCall.SetRange, sensor, range);
      if (status !== Status.Ok) throw invalid(`cannot ${action}: the chip has no such range`);
    }
    await this.call(`configure ${sensor}`, ServiceCall.Configure, sensor, periodUs, latencyUs);
    return this.rate(sensor);
  }

  /** Resolves once all that was held back has been received. `getEvents` then has a flush event. */
  async flush(sensor: SensorName): Promise<void> {
    if ((await this.call(`flush ${sensor}`, ServiceCall.Flush, sensor)) !== Status.Ok)
      throw invalid(`cannot flush ${sensor}: it is not active, or it is a one-shot sensor`);
    this.flushes.push({ sensor: "flushComplete", flushed: sensor });
    this.placeFlushes();
  }

  /** Waits for an event, and resolves to all that there are. Once it is closed, there are none. */
  async getEvents(): Promise<SensorEvent[]> {
    this.polled ??= this.samples();
    if (this.flushes.length > 0 && this.bridge.isOpen) this.bridge.collect();
    this.placeFlushes();
    const first = await this.polled.next();
    return first.done ? [] : [first.value, ...this.polled.takeAll()];
  }

  /** Runs a raw chip's own test, for which it must be at rest. Active sensors resume afterwards. */
  selfTest(): Promise<SelfTestResult> {
    return this.bridge.request({
      action: "run the self-test",
      call: ServiceCall.SelfTest,
      read: ({ core, address }) => readSelfTest(core, address),
    });
  }

  /** Resolves to `InvalidArgument` where the caller can say more about that. */
  private call(action: string, call: ServiceCall, sensor: SensorName, ...values: number[]) {
    const handle = sensorId(sensor);
    const sensors = this.list().map((info) => info.sensor);
    if (!sensors.includes(sensor)) {
      const message = `there is no ${sensor}: this device has only ${sensors.join(", ")}`;
      throw new TickworkError(Status.Unsupported, message);
    }
    const isExplained = call === ServiceCall.Flush || call === ServiceCall.SetRange;
    return this.bridge.request({
      action,
      call,
      values: [handle, ...values],
      tolerates: isExplained ? Status.InvalidArgument : undefined,
      read: ({ status }) => status,
    });
  }

  private placeFlushes(): void {
    for (const event of this.polled ? this.flushes.splice(0) : []) this.polled?.addEvent(event);
  }
}
