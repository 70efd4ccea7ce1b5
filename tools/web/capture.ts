// Reads a capture whole: as a device for the firmware, and as the samples that `decode` gives.

import {
  Bno08xDecoder,
  CaptureReader,
  type DeviceEvent,
  type Sample,
} from "../../host/browser/index.js";
import { CapturedBno08x } from "../../host/sim/bno08x/capture/captured.js";
import { lostSamplesOf } from "./bench/probes/readings.js";
import type { Reel } from "./messages.js";

/** Time for a driver to reset its device, before the first transfer. */
const FIRST_TRANSFER_US = 150_000;
/** Between two runs in one file. */
const RUN_GAP_US = 200_000;
/** For the firmware to deal with the last transfer. */
const TAIL_US = 20_000;
/** Losses are placed to within so many transfers. */
const TRANSFERS_PER_LOOK = 8;

export type Happening = { timeUs: number } & (
  { sample: Sample } | { event: DeviceEvent } | { lostCount: number } | { note: string }
);

/** Its times are the firmware's, which starts at 0. */
export interface Capture {
  device: CapturedBno08x;
  reel: Reel;
  /** In the order of their times. */
  happenings: Happening[];
  sampleCount: number;
  hasTimes: boolean;
  /** How often its times go back, as where a second run begins. */
  restartCount: number;
  /** The first part of it that cannot be read. */
  problem: string | null;
}

/** Turns the file's times into the firmware's, which only go forwards. */
class Timeline {
  originUs: number | undefined;
  latestUs = FIRST_TRANSFER_US;
  readonly restartsUs: number[] = [];
  private shiftUs = 0;

  place(fileUs: number | null): number | null {
    if (fileUs === null) return null;
    this.originUs ??= fileUs - FIRST_TRANSFER_US;
    const timeUs = fileUs - this.originUs + this.shiftUs;
    if (timeUs >= this.latestUs) return (this.latestUs = timeUs);
    this.shiftUs += this.latestUs + RUN_GAP_US - timeUs;
    this.restartsUs.push((this.latestUs += RUN_GAP_US));
    return this.latestUs;
  }
}

/** What has no times is spread evenly over the time that the device takes to play it. */
function spread(happenings: Happening[], endUs: number): void {
  const stepUs = (endUs - FIRST_TRANSFER_US) / happenings.length;
  happenings.forEach((each, index) => (each.timeUs = FIRST_TRANSFER_US + (index + 1) * stepUs));
}

export function readCapture(bytes: Uint8Array): Capture {
  const device = new CapturedBno08x();
  const timeline = new Timeline();
  const happenings: Happening[] = [];
  let [sampleCount, transferCount, lostCount] = [0, 0, 0];
  let problem: string | null = null;
  const lastUs = () => happenings.at(-1)?.timeUs ?? FIRST_TRANSFER_US;
  const decoder = new Bno08xDecoder({
    toleratesMissingHeaders: true,
    onSample: (sample) => {
      sampleCount++;
      happenings.push({ timeUs: sample.timeUs ?? lastUs(), sample });
    },
    onEvent: (event) => happenings.push({ timeUs: lastUs(), event }),
  });
  const lookForLosses = () => {
    decoder.flush();
    const before = lostCount;
    lostCount = lostSamplesOf(decoder);
    if (lostCount > before) happenings.push({ timeUs: lastUs(), lostCount });
  };
  const reader = new CaptureReader({
    bus: (bus) => device.bus(bus),
    transfer: (piece, fileUs, line) => {
      const timeUs = timeline.place(fileUs);
      device.transfer(piece, timeUs, line);
      decoder.transfer(piece, timeUs);
      if (++transferCount % TRANSFERS_PER_LOOK === 0) lookForLosses();
    },
    serial: (protocol, piece, fileUs, line) => {
      const timeUs = timeline.place(fileUs);
      device.serial(protocol, piece, timeUs, line);
      decoder.serial(protocol, piece, timeUs);
      if (++transferCount % TRANSFERS_PER_LOOK === 0) lookForLosses();
    },
    problem: (message, line) => (problem ??= `line ${line}: ${message}`),
  });
  reader.push(bytes);
  reader.end();
  lookForLosses();

  const hasTimes = timeline.originUs !== undefined;
  if (!hasTimes) spread(happenings, device.endUs);
  for (const timeUs of timeline.restartsUs) happenings.push({ timeUs, note: "its times go back" });
  happenings.sort((first, second) => first.timeUs - second.timeUs);
  const reel = {
    // A device may have kept samples from long before the capture began.
    startUs: Math.min(happenings[0]?.timeUs ?? 0, 0),
    endUs: Math.ceil(Math.max(device.endUs, lastUs())) + TAIL_US,
    originUs: timeline.originUs ?? 0,
  };
  const restartCount = timeline.restartsUs.length;
  return { device, reel, happenings, sampleCount, hasTimes, restartCount, problem };
}
