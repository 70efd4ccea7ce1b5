import type { Alarm } from "../../../time/alarm.js";
import type { MotionEvent } from "../../motion/events.js";
import type { Chip } from "../program.js";
import { Report, Shape } from "./catalogue.js";
import { detectorValue, reportCount } from "./detectors.js";
import type { Measurements } from "./measurements.js";
import { ReportBuffer, VALUES_AT } from "./report-buffer.js";
import type { ReportOutbox } from "./report-outbox.js";
import { type Sensor, THRESHOLD_ON } from "./sensor.js";
import type { States } from "./states.js";
import { isNews } from "./threshold.js";

/** From a sample to its report, as on real devices. */
const LATENCY_US = 2100;
/** Detectors answer this soon, whatever their interval. */
const DETECTOR_STEP_US = 10_000;
/** A slow sensor gives its first sample within this time, not a long period later. */
const LONGEST_FIRST_WAIT_US = 100_000;
const NO_EVENTS: readonly MotionEvent[] = [];

/** The gyro-integrated vector bears no time, so it is true at the moment that it is ready. */
function latencyUsOf(sensor: Sensor): number {
  return sensor.type.id === Report.GyroVector ? 0 : LATENCY_US;
}

/** Takes each running sensor's samples when they are due, with one alarm for all. */
export class Sampler {
  /** Called for a sensor that has turned itself off. */
  onSpent: (sensor: Sensor) => void = () => undefined;
  private running: readonly Sensor[] = [];
  private readonly report = new ReportBuffer();
  private readonly alarm: Alarm;
  private dueUs = Infinity;

  constructor(
    private readonly chip: Chip,
    private readonly measurements: Measurements,
    private readonly states: States,
    private readonly outbox: ReportOutbox,
  ) {
    this.alarm = chip.clock.alarm(() => this.sampleDue());
  }

  /** Runs just these sensors. All count periods from `epochUs`, so that reports share cargos. */
  run(sensors: readonly Sensor[], epochUs: number): void {
    const fromUs = Math.max(this.chip.clock.nowUs(), epochUs);
    for (const sensor of this.running) if (!sensors.includes(sensor)) sensor.stepUs = 0;
    for (const sensor of sensors) {
      const ownUs = sensor.type.shape === Shape.Event ? DETECTOR_STEP_US : sensor.periodUs;
      const stepUs = ownUs / this.chip.speed;
      if (stepUs === sensor.stepUs) continue;
      // An activity lasts, so one that began earlier still counts.
      if (sensor.stepUs === 0 && sensor.type.id !== Report.Activity) sensor.seenUntilUs = fromUs;
      sensor.stepUs = stepUs;
      const gridUs = Math.min(ownUs, LONGEST_FIRST_WAIT_US) / this.chip.speed;
      sensor.readyUs =
        epochUs + Math.ceil((fromUs - epochUs) / gridUs) * gridUs + latencyUsOf(sensor);
    }
    this.running = sensors;
    this.plan();
  }

  private plan(): void {
    let dueUs = Infinity;
    let stepUs = Infinity;
    for (const sensor of this.running) {
      if (sensor.readyUs < dueUs) dueUs = sensor.readyUs;
      if (sensor.stepUs < stepUs) stepUs = sensor.stepUs;
    }
    this.dueUs = Math.ceil(dueUs);
    // A sample and its edge bear the time at which they were due, however late the alarm rings.
    this.alarm.set(this.dueUs, this.chip.isSerial ? 0 : stepUs);
  }

  /** One instant for each ring. After a late one the next is overdue, and so it catches up. */
  private sampleDue(): void {
    const dueUs = this.dueUs;
    for (const sensor of this.running) {
      if (sensor.readyUs > dueUs) continue;
      sensor.readyUs += sensor.stepUs;
      const timeUs = dueUs - latencyUsOf(sensor);
      if (sensor.type.shape === Shape.Event) this.detect(sensor, timeUs, dueUs);
      else if (this.measure(sensor, timeUs)) this.emit(sensor, timeUs, dueUs);
    }
    this.plan();
    this.chip.offer(dueUs);
  }

  private measure(sensor: Sensor, timeUs: number): boolean {
    const { report, measurements } = this;
    const { type } = sensor;
    report.clear(type.lengthBytes);
    measurements.moveTo(timeUs);
    if (type.shape === Shape.Vector) measurements.writeVector(type, report);
    else if (type.shape === Shape.Rotation) measurements.writeRotation(type, report);
    else if (type.shape === Shape.Record) measurements.writeRecord(type, report);
    else return this.states.write(sensor, timeUs, this.newEvents(sensor, timeUs), report);
    return true;
  }

  private detect(sensor: Sensor, timeUs: number, readyUs: number): void {
    const { id, lengthBytes } = sensor.type;
    for (const event of this.newEvents(sensor, timeUs)) {
      for (let left = reportCount(id, event); left > 0; left--) {
        this.report.clear(lengthBytes);
        this.report.bytes[VALUES_AT] = detectorValue(event);
        this.emit(sensor, event.timeUs, readyUs);
        if (id === Report.SignificantMotion) return this.onSpent(sensor);
      }
    }
    if (!this.chip.idleReports || (id !== Report.Tap && id !== Report.Shake)) return;
    this.report.clear(lengthBytes);
    this.emit(sensor, timeUs, readyUs);
  }

  private newEvents(sensor: Sensor, untilUs: number): readonly MotionEvent[] {
    const afterUs = sensor.seenUntilUs;
    sensor.seenUntilUs = untilUs;
    return this.chip.motion.eventsBetween?.(afterUs, untilUs) ?? NO_EVENTS;
  }

  private emit(sensor: Sensor, timeUs: number, readyUs: number): void {
    const { report } = this;
    const { id, shape } = sensor.type;
    sensor.offered++;
    if (shape === Shape.State || sensor.flags & THRESHOLD_ON) {
      if (!isNews(sensor, report)) return;
      sensor.last.bytes.set(report.bytes);
      sensor.hasReported = true;
    }
    sensor.accepted++;
    if (id !== Report.GyroVector) {
      report.bytes[0] = id;
      report.bytes[1] = sensor.sequence;
      sensor.sequence = (sensor.sequence + 1) & 0xff;
    }
    this.outbox.add(sensor, report, timeUs, readyUs);
  }
}
