import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { FOREVER } from "../../kernel/duration";

/** Counts upwards, and wraps to 0 at the end of its width. */
export abstract class Counter {
  constructor(
    /** From 1 to 64. */
    readonly widthBits: i32,
    /** Its rate or, if it counts events, the highest that they reach. */
    readonly frequencyHz: f64,
  ) {}

  abstract read(count: Slot<u64>): Status;

  get highestCount(): u64 {
    return u64.MAX_VALUE >> (64 - this.widthBits);
  }

  /** Two readings less than this far apart show how far it has counted. */
  get wrapPeriodUs(): i64 {
    const periodUs = (<f64>this.highestCount * 1e6) / this.frequencyHz;
    return periodUs < <f64>FOREVER ? <i64>periodUs : FOREVER;
  }
}
