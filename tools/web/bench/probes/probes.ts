// Everything that looks on at one firmware, live or in a replay, and what it gathers for the page.

import { FirmwareFault, Status, type TraceEvent } from "../../../../host/browser/index.js";
import type { Core } from "../../../../host/runtime/core.js";
import type { OutputOptions } from "../../../../host/runtime/port/outputs.js";
import { readTask, taskAddresses } from "../../../../host/runtime/task-info.js";
import { type Compass, reasonOf, type TaskRow, type Update } from "../../messages.js";
import { Console } from "./console.js";
import { ImuWire } from "./imu-wire.js";
import { Marks } from "./marks.js";
import { Parts } from "./parts.js";
import { Readings } from "./readings.js";
import { Schedule } from "./schedule.js";
import { Wiretap } from "./wiretap.js";

/** Marks that have no time of their own are placed to within this. */
const DECODING_PERIOD_US = 30_000;
/** The tracker's own defaults. */
const COMPASS_SETTINGS = { topAxis: 2, faceAxis: 4, magnetic: 0 };

export interface ProbeOptions {
  core: () => Core;
  nowUs: () => number;
  buttons?: ReadonlySet<string>;
  /** False if the IMU's readings are to come from elsewhere than the firmware's transfers. */
  tapsImu?: boolean;
}

/** To ask whether a file is there is no failure. */
const isFailure = (device: string, status: Status) =>
  status !== Status.Ok && !(device.startsWith("storage") && status === Status.NotFound);

export class Probes {
  readonly console = new Console();
  readonly marks = new Marks();
  readonly readings: Readings;
  readonly imuWire: ImuWire;
  readonly wiretap: Wiretap;
  readonly outputs: Required<OutputOptions> = {
    onConsole: (text) => this.console.write(text),
    onPrint: (line) => this.console.print(line),
    onTrace: (event) => this.trace(event),
  };
  /** The firmware's time at its start. */
  startUs = 0;
  private readonly parts: Parts;
  private readonly schedule = new Schedule();
  private ending: Update["ending"] = null;
  private decodedUs = -Infinity;
  private isFresh = true;

  constructor(private readonly options: ProbeOptions) {
    const { core, nowUs, buttons = new Set<string>(), tapsImu = true } = options;
    this.parts = new Parts(nowUs, buttons);
    this.readings = new Readings(nowUs, this.marks);
    this.imuWire = new ImuWire(this.readings.decoder, nowUs);
    this.wiretap = new Wiretap(core, this.parts, this.readings, tapsImu ? this.imuWire : null);
  }

  get hasEnded(): boolean {
    return this.ending !== null;
  }

  /** Without an error, every task has ended. */
  end(error?: unknown): void {
    if (this.ending) return;
    const isFault = error !== undefined;
    const fault = isFault
      ? error instanceof FirmwareFault
        ? error.report
        : reasonOf(error)
      : null;
    this.ending = { fault };
    if (fault === null) return;
    this.console.fault(fault);
    this.marks.add("failure", this.options.nowUs(), "fault");
  }

  /** `settings` are the tracker's, as far as they are known. */
  take(timeUs: number, boardName: string, settings: Record<string, number> = {}): Update {
    const { readings, wiretap, isFresh } = this;
    this.isFresh = false;
    readings.flush();
    return {
      timeUs,
      isFresh,
      reel: null,
      ending: this.ending,
      boardName,
      uses: { ...wiretap.uses, imu: wiretap.uses.imu || readings.hasImuSpoken },
      frame: wiretap.takeFrame(),
      parts: this.parts.take(),
      orientation: readings.orientationAt(timeUs),
      isImuSimulated: false,
      hasImuSpoken: readings.hasImuSpoken,
      compass: wiretap.uses.keypad ? this.compass(settings) : null,
      consoleText: this.console.take(),
      readings: readings.take(),
      marks: this.marks.take(),
      counts: this.marks.counts,
      spans: this.schedule.take(timeUs),
      tasks: this.tasks(timeUs),
    };
  }

  private compass(settings: Record<string, number>): Compass {
    const { topAxis, faceAxis, magnetic } = { ...COMPASS_SETTINGS, ...settings };
    const declinationDegrees = magnetic ? null : this.wiretap.declinationDegrees;
    return { topAxis, faceAxis, declinationDegrees };
  }

  /** The stand-ins for host tasks have no names. */
  private tasks(timeUs: number): TaskRow[] {
    const core = this.options.core();
    return taskAddresses(core)
      .map((id) => ({ id, ...readTask(core, id, timeUs, timeUs - this.startUs) }))
      .filter(({ name }) => name !== "");
  }

  private trace(event: TraceEvent): void {
    this.schedule.note(event);
    this.wiretap.trace(event);
    if (event.kind !== "transferEnd") return;
    const { device, status, timeUs } = event;
    if (isFailure(device, status))
      this.marks.count("busErrors", timeUs, `${device}: ${Status[status]}`);
    if (timeUs - this.decodedUs < DECODING_PERIOD_US) return;
    this.decodedUs = timeUs;
    this.readings.flush();
  }
}
