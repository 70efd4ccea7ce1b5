// Plays a recording or a capture at its own pace, and goes to any moment of it. Both run the same
// way every time, so going back is running again from the start.

import type { Input, Reel, Update } from "../../messages.js";

/** A page that was hidden or busy goes on from where it was. */
const LONGEST_STEP_US = 500_000;

/** One pass from the start, which can only go forwards. */
export interface Pass {
  runUntil(timeUs: number): Promise<void>;
  takeUpdate(timeUs: number): Update;
  /** A recording takes no input. */
  act?(input: Input): void;
  stop(): void;
}

export class Review {
  private pass: Pass | undefined;
  private timeUs: number;
  private wantedUs: number | undefined;
  private isPlaying = true;
  private steppedMs: number | undefined;
  /** What the user has done, which each pass repeats. */
  private inputs: { timeUs: number; input: Input }[] = [];
  private nextInput = 0;
  private newInputs: Input[] = [];

  constructor(
    private readonly reel: Reel,
    private readonly begin: () => Promise<Pass>,
  ) {
    this.timeUs = reel.startUs;
  }

  /** Pauses there. */
  seek(timeUs: number): void {
    this.wantedUs = Math.min(Math.max(timeUs, this.reel.startUs), this.reel.endUs);
    this.isPlaying = false;
  }

  play(isPlaying: boolean): void {
    if (isPlaying && (this.wantedUs ?? this.timeUs) >= this.reel.endUs) this.seek(-Infinity);
    this.isPlaying = isPlaying;
  }

  act(input: Input): void {
    this.newInputs.push(input);
  }

  async takeUpdate(): Promise<Update> {
    const stepUs = 1000 * (performance.now() - (this.steppedMs ?? performance.now()));
    this.steppedMs = performance.now();
    const playedUs = this.isPlaying ? Math.round(Math.min(stepUs, LONGEST_STEP_US)) : 0;
    const timeUs = this.wantedUs ?? Math.min(this.timeUs + playedUs, this.reel.endUs);
    this.wantedUs = undefined;
    if (timeUs >= this.reel.endUs) this.isPlaying = false;
    const { isPlaying } = this;
    const pass = await this.goTo(timeUs);
    return { ...pass.takeUpdate(timeUs), reel: { ...this.reel, isPlaying } };
  }

  private async goTo(timeUs: number): Promise<Pass> {
    if (this.newInputs.length > 0) {
      // What was done later on an earlier pass has now not happened.
      const added = this.newInputs.splice(0).map((input) => ({ timeUs: this.timeUs, input }));
      this.inputs = [...this.inputs.slice(0, this.nextInput), ...added];
    }
    if (this.pass === undefined || timeUs < this.timeUs) {
      this.pass?.stop();
      this.pass = await this.begin();
      this.nextInput = 0;
    }
    const { pass } = this;
    for (const due of this.inputs.slice(this.nextInput).filter((each) => each.timeUs <= timeUs)) {
      await pass.runUntil(due.timeUs);
      pass.act?.(due.input);
      this.nextInput++;
    }
    await pass.runUntil((this.timeUs = timeUs));
    return pass;
  }
}
