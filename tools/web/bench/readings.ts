// Listens in on the IMU's and the receiver's wires, so the plots show what the firmware is sent.

import {
  Bno08xDecoder,
  type Bno08xWiring,
  CaptureReader,
  type Clock,
  NmeaReader,
  normaliseQuaternion,
  type Quaternion,
  rvcAttitude,
  type Sample,
  tapWiring,
  type UartPort,
} from "../../../host/browser/index.js";
import { attitudeOf, DEGREES_PER_RADIAN } from "../attitude.js";
import { ATTITUDE, CHANNELS } from "../channels.js";
import type { Reading } from "../messages.js";
import { Backlog } from "./backlog.js";
import { turnRate } from "./hand.js";

const MOST_READINGS = 8000;
/** The rate of turn is taken over at least this long, or it would be mostly noise. */
const SHORTEST_TURN_US = 40_000;

function orientationOf(sample: Sample): Quaternion | null {
  if (sample.sensor !== "rvc")
    return "w" in sample.values ? normaliseQuaternion(sample.values) : null;
  return rvcAttitude(sample.values);
}

export class Readings {
  /** The last that the IMU sent. */
  orientation: Quaternion | null = null;
  private readonly backlog = new Backlog<Reading>(MOST_READINGS);
  private readonly decoder = new Bno08xDecoder({ onSample: (sample) => this.note(sample) });
  /** Of several kinds of orientation, one is followed until it falls silent. */
  private followed = { sensor: "", timeUs: -Infinity };
  private turnStart: { orientation: Quaternion; timeUs: number } | null = null;

  /** `correct` turns the IMU's north into the page's. */
  constructor(
    private readonly clock: Clock,
    private readonly correct: (orientation: Quaternion) => Quaternion,
  ) {}

  /** The wiring to give to the firmware. */
  tapImu(wiring: Bno08xWiring): Bno08xWiring {
    const { decoder } = this;
    const encoder = new TextEncoder();
    const reader = new CaptureReader({
      transfer: (bytes, timeUs) => decoder.transfer(bytes, timeUs),
      serial: (protocol, bytes, timeUs) => decoder.serial(protocol, bytes, timeUs),
      problem: () => undefined,
    });
    const tapped = tapWiring(wiring, this.clock, (text) => reader.push(encoder.encode(text)));
    if (!wiring.rvc) return tapped;
    // The device then speaks unasked, and can be plotted although the firmware has no use for it.
    tapped.uart?.listen(() => undefined);
    return wiring;
  }

  tapReceiver(uart: UartPort): UartPort {
    const reader = new NmeaReader();
    const hear = (bytes: Uint8Array) => {
      for (const { speedMps, altitudeM } of reader.push(bytes)) {
        this.add("speed", this.clock.nowUs(), [speedMps]);
        this.add("altitude", this.clock.nowUs(), [altitudeM]);
      }
    };
    return {
      configure: (settings) => uart.configure?.(settings),
      write: (bytes) => uart.write(bytes),
      listen: (onData, onError) =>
        uart.listen((bytes, timeUs) => (hear(bytes), onData(bytes, timeUs)), onError),
    };
  }

  take(): Reading[] {
    this.decoder.flush();
    return this.backlog.take();
  }

  private add(channel: string, timeUs: number, values: Reading["values"]): void {
    this.backlog.add({ channel, timeUs, values });
  }

  private note(sample: Sample): void {
    if (sample.suspect) return;
    const { sensor, values } = sample;
    const timeUs = Math.min(sample.timeUs ?? Infinity, this.clock.nowUs());
    const channel = sensor === "rvc" ? "accelerometer" : sensor;
    if (channel in CHANNELS && "z" in values)
      this.add(channel, timeUs, [values.x, values.y, values.z]);

    const orientation = orientationOf(sample);
    const isSilent = timeUs - this.followed.timeUs > ATTITUDE.longestGapUs;
    if (orientation === null || (sensor !== this.followed.sensor && !isSilent)) return;
    this.followed = { sensor, timeUs };
    this.orientation = orientation;
    const { heading, pitch, roll } = attitudeOf(this.correct(orientation));
    this.add("attitude", timeUs, [heading, pitch, roll]);
    if (isSilent) this.turnStart = null;
    this.noteTurn(orientation, timeUs);
  }

  private noteTurn(orientation: Quaternion, timeUs: number): void {
    const start = this.turnStart;
    if (start && timeUs - start.timeUs < SHORTEST_TURN_US) return;
    this.turnStart = { orientation, timeUs };
    if (start === null) return;
    const { x, y, z } = turnRate(start.orientation, orientation, timeUs - start.timeUs);
    this.add(
      "turnRate",
      timeUs,
      [x, y, z].map((rate) => rate * DEGREES_PER_RADIAN),
    );
  }
}
