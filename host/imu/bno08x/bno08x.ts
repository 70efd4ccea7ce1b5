import { invalid } from "../../checks.js";
import { NO_ACCURACY, TRACK_LAYOUT } from "../../generated/sensing.js";
import { Device, type OpenOptions } from "../device.js";
import { enumValue, SENSOR_NAMES, sensorId } from "../names.js";
import { periodOf, type Rate, type RateOptions } from "../rate.js";
import type { Sample, SensorName } from "../sample.js";
import { SampleBatch } from "../sample-batch.js";
import { BridgeCall } from "../../generated/modules.js";
import { MotionIntent } from "../../generated/drivers.js";
import { embeddedBytes } from "../../runtime/embedded.js";
import { scalar, simd } from "../../wasm/bridge.js";
import { checkWiring } from "../wiring-checks.js";
import { bno08xBoard, type Bno08xWiring } from "../wiring.js";
import { Calibration } from "./calibration.js";
import { Diagnostics } from "./diagnostics.js";
import { explain } from "../explain.js";
import { Orientation } from "./orientation.js";
import { FlashRecords } from "./records.js";

interface Bno08xExports {
  bridgeAccuracy(sensor: number): number;
  bridgeHasNewData(sensor: number): number;
}

/** How often and how a BNO08x sends a report. */
export interface ReportOptions extends RateOptions {
  /** How long the device may hold samples back to send them together. `Infinity` waits for `flush`. */
  batchUs?: number;
  /** Sends only changes larger than this, in the report's unit; radians for a quaternion. */
  changeThreshold?: number;
  /** Makes `changeThreshold` a level to cross rather than a change. */
  absoluteThreshold?: boolean;
  /** Reports go on while the device sleeps. */
  wake?: boolean;
  /** The sensor goes on while the device sleeps, and its reports wait. */
  alwaysOn?: boolean;
  /** The sensor-specific word of the set-feature message. */
  sensorSpecific?: number;
}

const ACCURACY_NAMES = ["unreliable", "low", "medium", "high"] as const;

/** A sample's accuracy, in words. */
export type AccuracyName = (typeof ACCURACY_NAMES)[number];
/** What a BNO086 can be told about how it is about to be moved. */
export type MotionIntentName = Uncapitalize<keyof typeof MotionIntent>;
/**
 * A BNO080, BNO085 or BNO086. The driver runs in the core: it starts the device, and after a reset,
 * a stall or an unplugged bus it restores what was set here. Every call has a deadline.
 *
 * In Node, `openBno08x` opens its bus too. For a program that should work with any IMU, use
 * `Sensors`.
 *
 * @example
 * ```ts
 * const imu = await openBno08x({ bus: "sim:i2c" });
 * await imu.enable("rotationVector", { rateHz: 50 });
 * for await (const { values } of imu.samples("rotationVector")) {
 *   console.log(toEuler(values, { degrees: true }));
 *   break;
 * }
 * await imu.close();
 * ```
 */
export class Bno08x extends Device {
  readonly orientation: Orientation;
  readonly calibration: Calibration;
  readonly records: FlashRecords;
  readonly diagnostics: Diagnostics;
  /** Whether sample times count from the interrupt edge, or only from the read. */
  readonly timing: "edge" | "read";

  private constructor(
    private readonly wiring: Bno08xWiring,
    options: OpenOptions,
  ) {
    super(
      {
        wasm: embeddedBytes({ simd, scalar }, options),
        board: bno08xBoard(wiring),
        explain: (action, status, busError) =>
          explain(action, status, { wiring, chip: null }, busError),
      },
      options,
    );
    this.timing = wiring.interrupt && !wiring.rvc ? "edge" : "read";
    this.orientation = new Orientation(this.bridge);
    this.calibration = new Calibration(this.bridge);
    this.records = new FlashRecords(this.bridge);
    this.diagnostics = new Diagnostics(this.bridge);
  }

  /** Resets the device, and resolves once it has started. */
  static async open(wiring: Bno08xWiring, options: OpenOptions = {}): Promise<Bno08x> {
    const create = () => {
      checkWiring(null, wiring);
      return new Bno08x(wiring, options);
    };
    const start = { action: "start the BNO08x", call: BridgeCall.WaitUntilReady };
    return Device.start(create, start, options);
  }

  /** The reports that the device's advertisement offers. Some need a part that a board may lack. */
  get sensors(): SensorName[] {
    if (this.wiring.rvc) return ["rvc"];
    const isAbsent = (sensor: SensorName) =>
      this.bridge.core.bytes[this.track(sensor) + TRACK_LAYOUT.isAbsent];
    return SENSOR_NAMES.filter((sensor) => sensor !== "rvc" && !isAbsent(sensor));
  }

  /** Turns a report on, and resolves to the rate granted. A raw report also turns on its sensor. */
  async enable(sensor: SensorName, options: ReportOptions = {}): Promise<Rate> {
    const {
      batchUs = 0,
      changeThreshold = NaN,
      absoluteThreshold,
      wake,
      alwaysOn,
      sensorSpecific = 0,
    } = options;
    const flags = [absoluteThreshold, wake, alwaysOn].map((flag) => (flag ? 1 : 0));
    const values = [
      sensorId(sensor),
      periodOf(options),
      batchUs,
      changeThreshold,
      ...flags,
      sensorSpecific,
    ];
    if (!(batchUs >= 0)) throw invalid(`a batch interval must be 0 or more, not ${batchUs}`);
    if (sensor === "rvc" && !this.wiring.rvc) throw invalid("only a device in RVC mode sends rvc");
    // In RVC mode the one report is always on.
    if (sensor !== "rvc")
      await this.bridge.request({ action: `enable ${sensor}`, call: BridgeCall.Enable, values });
    return this.rate(sensor);
  }

  async disable(sensor: SensorName): Promise<void> {
    return this.bridge.request({
      action: `disable ${sensor}`,
      call: BridgeCall.Disable,
      values: [sensorId(sensor)],
    });
  }

  /** Resolves once all of a sensor's batched samples have been received. */
  async flush(sensor: SensorName): Promise<void> {
    return this.bridge.request({
      action: `flush ${sensor}`,
      call: BridgeCall.Flush,
      values: [sensorId(sensor)],
    });
  }

  /** Stops every sensor that is not marked `wake` or `alwaysOn`. */
  sleep(): Promise<void> {
    return this.bridge.request({ action: "put the device to sleep", call: BridgeCall.Sleep });
  }

  /** Undoes `sleep`. What has been set stays set. */
  wake(): Promise<void> {
    return this.bridge.request({ action: "wake the device", call: BridgeCall.Wake });
  }

  /** Resets the device, and resolves once what was set here is back. */
  reset(): Promise<void> {
    return this.bridge.request({ action: "reset the device", call: BridgeCall.Reset });
  }

  /** For a BNO086's interactive calibration. */
  async setMotionIntent(intent: MotionIntentName): Promise<void> {
    const values = [enumValue(MotionIntent, intent, "a motion intent")];
    return this.bridge.request({
      action: "set the motion intent",
      call: BridgeCall.SetMotionIntent,
      values,
    });
  }

  /** A sensor's newest sample, or null if it has had none. Clears its new-data flag. */
  latest<Name extends SensorName>(sensor: Name): Sample<Name> | null {
    const address = this.bridge.call("bridgeLatest", sensorId(sensor));
    return address === 0
      ? null
      : (new SampleBatch(this.bridge.core.view).moveTo(address, 1).sample(0) as Sample<Name>);
  }

  /** Whether a sample has come since `latest` was last called for this sensor. */
  hasNewData(sensor: SensorName): boolean {
    return this.exports.bridgeHasNewData(sensorId(sensor)) !== 0;
  }

  /** That of a sensor's newest sample, from 0 to 3, or null. It leaves the new-data flag alone. */
  accuracy(sensor: SensorName): number | null {
    const accuracy = this.exports.bridgeAccuracy(sensorId(sensor));
    return accuracy === NO_ACCURACY ? null : accuracy;
  }

  /** The same, in words. */
  accuracyName(sensor: SensorName): AccuracyName | null {
    return ACCURACY_NAMES[this.accuracy(sensor) ?? NO_ACCURACY] ?? null;
  }

  private get exports(): Bno08xExports {
    return this.bridge.core.calls as unknown as Bno08xExports;
  }
}
