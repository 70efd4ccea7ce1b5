import type { Answer, Counter } from "../../board/board.js";
import type { Clock } from "../../time/clock.js";
import { noOthers, whole } from "../checks.js";
import { type AnalogFault, FalliblePart } from "./faults.js";

/** Options for a `SimulatedCounter`. */
export interface SimulatedCounterOptions {
  /** The default is 16. */
  widthBits?: number;
  /** A whole number. The default is 1 MHz. */
  frequencyHz?: number;
  /** What it reads when it is made. The default is 0. */
  startCount?: number;
  faults?: readonly AnalogFault[];
}

/** A free-running counter, worked out from the clock when it is read. */
export class SimulatedCounter extends FalliblePart implements Counter {
  readonly widthBits: number;
  readonly frequencyHz: number;
  /** How often it has been read. */
  readCount = 0;
  private readonly startCount: bigint;
  private lastCount: bigint;

  constructor(clock: Clock, options: SimulatedCounterOptions = {}) {
    const { widthBits = 16, frequencyHz = 1e6, startCount = 0, faults = [], ...others } = options;
    noOthers(others);
    super(clock, 0, faults);
    this.widthBits = whole("widthBits", widthBits, 1, 64);
    this.frequencyHz = whole("frequencyHz", frequencyHz, 1, 1e12);
    const highestCount = Math.min(2 ** widthBits - 1, Number.MAX_SAFE_INTEGER);
    this.lastCount = this.startCount = BigInt(whole("startCount", startCount, 0, highestCount));
  }

  read(): Answer<bigint> {
    return this.attempt(0, (isStuck) => {
      this.readCount++;
      const ticks = (BigInt(Math.floor(this.ageUs)) * BigInt(this.frequencyHz)) / 1_000_000n;
      if (!isStuck) this.lastCount = BigInt.asUintN(this.widthBits, this.startCount + ticks);
      return this.lastCount;
    });
  }
}
