import { padded, u16, u32 } from "../bytes.js";
import type { Chip } from "../program.js";
import type { Report, SensorType } from "../sensors/catalogue.js";
import { grantedPeriodUs, ownPeriodUs, parentsOf } from "../sensors/rates.js";
import type { Sampler } from "../sensors/sampler.js";
import { ALWAYS_ON, Sensor, WAKE } from "../sensors/sensor.js";
import type { Replies } from "./replies.js";

const FEATURE_STATE = 0xfc;
const FEATURE_BYTES = 17;
/** The first sensor after a reset takes this long to start, and the hub is silent meanwhile. */
const WARM_UP_US = 120_000;

/** Which sensors are on, and how fast. */
export class Features {
  private readonly sensors = new Map<number, Sensor>();
  private asleep = false;
  /** When the first sensor started, or will. */
  private epochUs: number | null = null;

  constructor(
    private readonly chip: Chip,
    types: readonly SensorType[],
    private readonly sampler: Sampler,
    private readonly replies: Replies,
  ) {
    for (const type of types) this.sensors.set(type.id, new Sensor(type));
    sampler.onSpent = (sensor) => {
      sensor.askedPeriodUs = 0;
      this.grant();
    };
  }

  find(id: number): Sensor | undefined {
    return this.sensors.get(id);
  }

  set(request: DataView): void {
    const id = request.getUint8(1);
    const sensor = this.find(id);
    if (sensor === undefined) return this.tell(id);
    const before = this.stateOf(id).join();
    sensor.flags = request.getUint8(2);
    sensor.threshold = request.getUint16(3, true);
    sensor.askedPeriodUs = request.getUint32(5, true);
    sensor.batchUs = request.getUint32(9, true);
    sensor.specific = request.getUint32(13, true);
    sensor.hasReported = false;
    if (this.epochUs === null && sensor.askedPeriodUs !== 0) {
      this.epochUs = this.chip.clock.nowUs() + WARM_UP_US;
      this.replies.holdUntil(this.epochUs);
    }
    this.grant({ sensor, before });
  }

  /** Sends a sensor's state. One that the device lacks is always off. */
  tell(id: number): void {
    this.replies.control(padded([FEATURE_STATE, id, ...this.stateOf(id)], FEATURE_BYTES));
  }

  setAsleep(asleep: boolean): void {
    this.asleep = asleep;
    this.runSensors();
  }

  turnAllOff(): void {
    for (const sensor of this.sensors.values()) sensor.askedPeriodUs = sensor.periodUs = 0;
    this.runSensors();
  }

  private stateOf(id: number): number[] {
    const sensor = this.find(id);
    if (sensor === undefined) return [];
    const { flags, threshold, periodUs, batchUs, specific } = sensor;
    return [flags, ...u16(threshold), ...u32(periodUs), ...u32(batchUs), ...u32(specific)];
  }

  /** Works out every rate afresh, and tells of each sensor that has changed, `asked` first. */
  private grant(asked?: { sensor: Sensor; before: string }): void {
    const ownUs = (id: Report): number => {
      const sensor = this.find(id);
      return sensor === undefined ? 0 : ownPeriodUs(sensor.type, sensor.askedPeriodUs);
    };
    const told = new Set(asked && [asked.sensor]);
    for (const sensor of this.sensors.values()) {
      const periodUs = grantedPeriodUs(sensor.type, ownUs);
      if (periodUs !== sensor.periodUs) told.add(sensor);
      sensor.periodUs = periodUs;
    }
    // A refusal is answered, but not a set that asks for what is in force.
    const isRefused = asked?.sensor.periodUs === 0 && asked.sensor.askedPeriodUs !== 0;
    if (asked && !isRefused && this.stateOf(asked.sensor.type.id).join() === asked.before)
      told.delete(asked.sensor);
    for (const sensor of told) this.tell(sensor.type.id);
    this.runSensors();
  }

  private runSensors(): void {
    const running = [...this.sensors.values()].filter((sensor) => this.runs(sensor));
    this.sampler.run(running, this.epochUs ?? 0);
  }

  private runs(sensor: Sensor | undefined): boolean {
    if (sensor === undefined || sensor.periodUs === 0) return false;
    if (this.asleep && (sensor.flags & (WAKE | ALWAYS_ON)) === 0) return false;
    return parentsOf(sensor.type.id)?.some((id) => this.runs(this.find(id))) ?? true;
  }
}
