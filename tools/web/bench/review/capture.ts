// Firmware in virtual time, with a capture for its IMU. The plots come from the file, so they show
// every sample, whatever the firmware reads.

import { VirtualClock } from "../../../../host/browser/index.js";
import { type Capture, readCapture } from "../../capture.js";
import type { Input, Setup, Update } from "../../messages.js";
import { Bench } from "../bench.js";
import { buildRig } from "../boards/rig.js";
import { type Pass, Review } from "./review.js";

/** Does not wait for a typist who has nothing to say. */
class ImpatientClock extends VirtualClock {
  override hold(): () => void {
    return super.hold(1);
  }
}

class CapturePass implements Pass {
  private played = 0;

  constructor(
    private readonly capture: Capture,
    private readonly bench: Bench,
    private readonly settings: Record<string, number>,
  ) {}

  async runUntil(timeUs: number): Promise<void> {
    const { bench, capture } = this;
    const { readings, marks, hasEnded } = bench.probes;
    if (!hasEnded) await bench.run(Math.max(timeUs - bench.firmware.nowUs(), 0));
    let next = capture.happenings[this.played];
    for (; next && next.timeUs <= timeUs; next = capture.happenings[++this.played]) {
      if ("sample" in next) readings.noteSample(next.sample, next.timeUs);
      else if ("event" in next) readings.noteEvent(next.event, next.timeUs);
      else if ("note" in next) marks.add("note", next.timeUs, next.note);
      else readings.noteLosses(next.lostCount, next.timeUs);
    }
  }

  takeUpdate(timeUs: number): Update {
    const update = this.bench.takeUpdate(timeUs, this.settings);
    return { ...update, uses: { ...update.uses, imu: true } };
  }

  act(input: Input): void {
    this.bench.act(input);
  }

  stop(): void {
    this.bench.firmware.stop();
  }
}

/**
 * The board is the tracker's if it has `trackerSettings`. It has no card, on which each pass would
 * write its tracks again.
 */
export function reviewCapture(
  bytes: Uint8Array,
  setup: Setup,
  trackerSettings: Record<string, number> | null,
): Review {
  const capture = readCapture(bytes);
  const settings = trackerSettings ?? {};
  return new Review(capture.reel, async () => {
    const clock = new ImpatientClock();
    const imu = capture.device.play(clock);
    const isTracker = trackerSettings !== null;
    const rig = await buildRig(setup, { clock, isTracker, card: null, imu });
    rig.board.settings = { ...rig.board.settings, ...settings };
    const bench = new Bench(setup.firmware, rig, { clock, tapsImu: false });
    return new CapturePass(capture, bench, settings);
  });
}
