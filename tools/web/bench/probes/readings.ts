// Decodes what the IMU and the receiver send into the rows of the plots.

import {
  Bno08xDecoder,
  type DeviceEvent,
  Frame,
  NmeaReader,
  normaliseQuaternion,
  type Quaternion,
  rvcAttitude,
  type Sample,
  toEuler,
} from "../../../../host/browser/index.js";
import { DEGREES_PER_RADIAN, turnRate } from "../../attitude.js";
import { type ChannelName, CHANNELS } from "../../channels.js";
import type { Reading } from "../../messages.js";
import { Backlog } from "./backlog.js";
import type { Marks } from "./marks.js";

const MOST_READINGS = 40_000;
/** The rate of turn is taken over at least this long, or it would be mostly noise. */
const SHORTEST_TURN_US = 40_000;
/** A silence of more than this many periods, and the slack, is a gap. */
const GAP_PERIODS = 2.5;
const GAP_SLACK_US = 100_000;
/** Until a channel's own is known. */
const ASSUMED_PERIOD_US = 1e6;
const INTERVALS_KEPT = 5;

interface Pose {
  orientation: Quaternion;
  timeUs: number;
}

/** How often a channel sends. A capture, or the end of a run, may lack the device's word on that. */
class Pace {
  grantedUs = 0;
  private lastUs: number | undefined;
  private intervalsUs: number[] = [];

  /** Notes a reading, and returns when it will be out of date. */
  staleAfter(timeUs: number): number {
    if (this.lastUs !== undefined)
      this.intervalsUs = [timeUs - this.lastUs, ...this.intervalsUs].slice(0, INTERVALS_KEPT);
    this.lastUs = timeUs;
    const usualUs = this.intervalsUs.toSorted((a, b) => a - b)[this.intervalsUs.length >> 1];
    const periodUs = Math.max(this.grantedUs, usualUs ?? 0) || ASSUMED_PERIOD_US;
    return timeUs + GAP_PERIODS * periodUs + GAP_SLACK_US;
  }
}

/** As `decode --euler` gives them, in both frames. */
function anglesOf(quaternion: Quaternion): number[] {
  return [Frame.EastNorthUp, Frame.NorthEastDown].flatMap((frame) => {
    const { yaw, pitch, roll } = toEuler(quaternion, { degrees: true, frame });
    return [yaw, pitch, roll];
  });
}

export class Readings {
  /** Takes the IMU's bytes. A recording may begin between a header and its cargo. */
  readonly decoder = new Bno08xDecoder({
    toleratesMissingHeaders: true,
    onSample: (sample) => this.noteSample(sample, this.timeOf(sample)),
    onEvent: (event) => this.noteEvent(event, this.nowUs()),
  });
  hasImuSpoken = false;
  private hasSamples = false;
  private lostCount = 0;
  private readonly receiver = new NmeaReader();
  private readonly backlog = new Backlog<Reading>(MOST_READINGS);
  private readonly paces = new Map<ChannelName, Pace>();
  /** Of several kinds of orientation, one is followed until it falls silent. */
  private followed: { channel: ChannelName; staleUs: number; orientation: Quaternion } | undefined;
  private turnStart: Pose | undefined;

  constructor(
    private readonly nowUs: () => number,
    private readonly marks: Marks,
  ) {}

  /** The last that the IMU sent, unless that is out of date. */
  orientationAt(timeUs: number): Quaternion | null {
    return this.followed && timeUs <= this.followed.staleUs ? this.followed.orientation : null;
  }

  hearReceiver(bytes: Uint8Array): void {
    for (const { speedMps, altitudeM } of this.receiver.push(bytes)) {
      this.add("speed", this.nowUs(), [speedMps]);
      this.add("altitude", this.nowUs(), [altitudeM]);
    }
  }

  noteSample(sample: Sample, timeUs: number): void {
    this.hasImuSpoken = this.hasSamples = true;
    if (sample.suspect) return this.marks.count("damaged", timeUs, "suspect sample");
    const { sensor, values } = sample;
    if (sample.sensor === "rvc") {
      const { yaw, pitch, roll, x, y, z } = sample.values;
      this.add("accelerometer", timeUs, [x, y, z]);
      this.noteAttitude(sensor, timeUs, [yaw, pitch, roll], rvcAttitude(sample.values));
    } else if (CHANNELS[sensor] === undefined) {
      return;
    } else if ("w" in values) {
      this.noteAttitude(sensor, timeUs, anglesOf(values), normaliseQuaternion(values));
    } else if ("z" in values) {
      this.add(sensor, timeUs, [values.x, values.y, values.z]);
    }
  }

  noteEvent(event: DeviceEvent, timeUs: number): void {
    if (event.kind === "rate") this.paceOf(event.sensor).grantedUs = event.periodUs;
    if (event.kind !== "discarded") this.hasImuSpoken = true;
    // A driver resets its device to start it, and a line carries noise until then.
    if (!this.hasSamples) return;
    if (event.kind === "reset") this.marks.count("resets", timeUs, "IMU has reset");
    if (event.kind === "discarded") this.marks.count("damaged", timeUs, "bytes discarded");
  }

  /** `lostCount` is that of all the samples lost so far. */
  noteLosses(lostCount: number, timeUs: number): void {
    if (lostCount <= this.lostCount) return;
    this.marks.count("lostSamples", timeUs, "samples lost", lostCount - this.lostCount);
    this.lostCount = lostCount;
  }

  /** Decodes what has come so far. What has no time of its own gets the present one. */
  flush(): void {
    this.decoder.flush();
    this.noteLosses(lostSamplesOf(this.decoder), this.nowUs());
  }

  take(): Reading[] {
    return this.backlog.take();
  }

  private timeOf({ timeUs }: Sample): number {
    return Math.min(timeUs ?? Infinity, this.nowUs());
  }

  private paceOf(channel: ChannelName): Pace {
    const pace = this.paces.get(channel) ?? new Pace();
    this.paces.set(channel, pace);
    return pace;
  }

  /** Returns when the reading will be out of date. */
  private add(channel: ChannelName, timeUs: number, values: Reading["values"]): number {
    const staleUs = this.paceOf(channel).staleAfter(timeUs);
    this.backlog.add({ channel, timeUs, values, staleUs });
    return staleUs;
  }

  private noteAttitude(
    channel: ChannelName,
    timeUs: number,
    angles: number[],
    orientation: Quaternion,
  ): void {
    const staleUs = this.add(channel, timeUs, angles);
    const wasSilent = this.orientationAt(timeUs) === null;
    if (channel !== this.followed?.channel && !wasSilent) return;
    this.followed = { channel, staleUs, orientation };
    if (wasSilent) this.turnStart = undefined;
    this.paceOf("turnRate").grantedUs = this.paceOf(channel).grantedUs;
    this.noteTurn({ orientation, timeUs });
  }

  private noteTurn(pose: Pose): void {
    const start = this.turnStart;
    if (start && pose.timeUs - start.timeUs < SHORTEST_TURN_US) return;
    this.turnStart = pose;
    if (start === undefined) return;
    const { x, y, z } = turnRate(start.orientation, pose.orientation, pose.timeUs - start.timeUs);
    const rates = [x, y, z].map((rate) => rate * DEGREES_PER_RADIAN);
    this.add("turnRate", pose.timeUs, rates);
  }
}

export function lostSamplesOf(decoder: Bno08xDecoder): number {
  return Object.values(decoder.statistics().sensors).reduce((sum, { lost }) => sum + lost, 0);
}
