// Samples as ROS messages. One `Imu` message holds what a chip reports as three sensors.

import {
  RosMcapWriter,
  type RosImu,
  type RosOptions,
  type RosValue,
} from "../../formats/mcap/writer.js";
import { type TimeRow, TimeRows } from "../../formats/time-rows.js";
import { rvcAttitude } from "../bno08x/rvc-attitude.js";
import type { Sample, SensorName } from "../sample.js";

/** Standard deviations, for the covariances. One that is left out is written as unknown. */
export interface ImuDeviations {
  /** rad */
  tilt?: number;
  /** rad/s */
  gyroscope?: number;
  /** m/s² */
  accelerometer?: number;
  /** µT */
  magnetometer?: number;
}

/** Options for an `McapSampleWriter`. */
export interface McapOptions extends RosOptions {
  deviations?: ImuDeviations | ((device: string | undefined) => ImuDeviations);
  /** How far out of order samples may come. The default is 250 ms. */
  windowUs?: number;
}

type Slot = keyof RosImu | "field";

const SLOTS: Partial<Record<SensorName, Slot>> = {
  ...{ accelerometer: "linearAcceleration", rvc: "orientation" },
  ...{ gyroscope: "angularVelocity", gyroscopeUncalibrated: "angularVelocity" },
  ...{ magneticField: "field", magneticFieldUncalibrated: "field" },
};
const UNTIMED_PERIOD_US = 10_000;
/** A part that is older than this is not repeated beside newer ones. */
const LONGEST_HOLD_US = 1_000_000;

export const variancesOf = (deviation: number | undefined): number[] | undefined =>
  deviation === undefined ? undefined : Array<number>(3).fill(deviation ** 2);

interface DeviceState {
  owners: Map<Slot, SensorName>;
  latest: Map<keyof RosImu, { part: RosValue; timeUs: number }>;
  /** The parts that no message has carried yet. */
  fresh: Set<keyof RosImu>;
}

/** Writes samples as MCAP. Await `flush` now and then, and `end` at last. */
export class McapSampleWriter {
  /** How many samples of each sensor had no place: of another kind, a second of a kind, or suspect. */
  readonly leftOut = new Map<SensorName, number>();
  /** How many samples had no time, and were put 10 ms apart. */
  untimedCount = 0;
  /** Added to every time, if the first was below zero. */
  shiftUs = NaN;
  private readonly file: RosMcapWriter;
  private readonly rows: TimeRows<RosValue>;
  private readonly devices = new Map<string | undefined, DeviceState>();
  private readonly untimedUs = new Map<SensorName, number>();

  constructor(
    write: (bytes: Uint8Array) => void | Promise<void>,
    private readonly options: McapOptions = {},
  ) {
    this.file = new RosMcapWriter(write, options);
    this.rows = new TimeRows((row) => this.addRow(row), options.windowUs);
  }

  add(sample: Sample, device?: string): void {
    const { sensor, values } = sample;
    const slot = "w" in values ? "orientation" : SLOTS[sensor];
    const { owners } = this.stateOf(device);
    if (slot && !owners.has(slot)) owners.set(slot, sensor);
    if (!slot || owners.get(slot) !== sensor || sample.suspect || !("x" in values))
      return void this.leftOut.set(sensor, (this.leftOut.get(sensor) ?? 0) + 1);
    const { deviations: given = {} } = this.options;
    const deviations = typeof given === "function" ? given(device) : given;
    const timeUs = sample.timeUs ?? this.nextUntimedUs(sensor);
    const put = (into: Slot, value: number[], variances?: number[]) =>
      this.rows.add(timeUs, device, into, { value, variances });
    const vector = [values.x, values.y, values.z];
    if ("yaw" in values) {
      const { x, y, z, w } = rvcAttitude(values);
      put("orientation", [x, y, z, w], variancesOf(deviations.tilt));
      put("linearAcceleration", vector, variancesOf(deviations.accelerometer));
    } else if ("w" in values) {
      const heading = "headingAccuracy" in values && values.headingAccuracy;
      const variances = variancesOf(deviations.tilt);
      put(slot, [...vector, values.w], heading ? variances?.with(2, heading ** 2) : variances);
    } else {
      const kind =
        slot === "field"
          ? "magnetometer"
          : slot === "angularVelocity"
            ? "gyroscope"
            : "accelerometer";
      put(slot, vector, variancesOf(deviations[kind]));
    }
  }

  flush(): Promise<void> {
    return this.file.flush();
  }

  end(): Promise<void> {
    this.rows.flush();
    for (const [device, state] of this.devices) this.writeImu(state, device);
    return this.file.end();
  }

  private stateOf(device: string | undefined): DeviceState {
    let state = this.devices.get(device);
    if (!state)
      this.devices.set(
        device,
        (state = { owners: new Map(), latest: new Map(), fresh: new Set() }),
      );
    return state;
  }

  private nextUntimedUs(sensor: SensorName): number {
    const timeUs = this.untimedUs.get(sensor) ?? 0;
    this.untimedUs.set(sensor, timeUs + UNTIMED_PERIOD_US);
    this.untimedCount++;
    return timeUs;
  }

  /** A message is written when one of its parts comes again, so that every sample is in one. */
  private addRow(row: TimeRow<RosValue>): void {
    const { device, parts } = row;
    if (Number.isNaN(this.shiftUs)) this.shiftUs = Math.max(0, -(row.timeUs as number));
    const timeUs = (row.timeUs as number) + this.shiftUs;
    const state = this.stateOf(device);
    if ([...state.fresh].some((slot) => parts.has(slot))) this.writeImu(state, device);
    for (const [slot, part] of parts as Map<Slot, RosValue>) {
      if (slot === "field") this.file.addField(timeUs, part, device);
      else state.fresh.add((state.latest.set(slot, { part, timeUs }), slot));
    }
  }

  private writeImu({ latest, fresh }: DeviceState, device: string | undefined): void {
    // A filter integrates the gyroscope, so its time matters most.
    const lead = fresh.has("angularVelocity") ? "angularVelocity" : [...fresh].at(-1);
    const timeUs = lead && latest.get(lead)?.timeUs;
    if (timeUs === undefined) return;
    const imu: RosImu = {};
    for (const [slot, held] of latest)
      if (fresh.has(slot) || Math.abs(timeUs - held.timeUs) <= LONGEST_HOLD_US)
        imu[slot] = held.part;
    fresh.clear();
    this.file.addImu(timeUs, imu, device);
  }
}
