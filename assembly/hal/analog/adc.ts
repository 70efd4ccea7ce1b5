import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { FOREVER, later } from "../../kernel/duration";
import { now } from "../../kernel/processor";
import { started } from "../../kernel/scheduler";
import { Converter } from "./converter";
import { Turns } from "./turns";

const MOST_BITS = 31;

/** An analog-to-digital converter, which tasks may share. Only a task can convert. */
export abstract class Adc extends Converter {
  /** What it reads at 0 V. `volts` takes it off, and an `AdcCalibration` finds it. */
  offsetErrorVolts: f64 = 0;
  /** 0.01 if it reads 1% too much. */
  gainError: f64 = 0;
  /** @internal */
  readonly turns: Turns = new Turns();

  /**
   * An implementation's one conversion, for the task that holds the converter. `Timeout` at the
   * deadline.
   */
  abstract convert(channel: i32, count: Slot<i32>, deadlineUs: i64): Status;

  /** An implementation changes both and calls `describe`, or changes neither and says why. */
  protected abstract apply(resolutionBits: i32, referenceVolts: f64): Status;

  /** At start-up or in a task. Returns `Unsupported` for what the converter does not have. */
  configure(resolutionBits: i32, referenceVolts: f64, timeoutUs: i64 = FOREVER): Status {
    if (resolutionBits < 1 || resolutionBits > MOST_BITS) return Status.InvalidArgument;
    if (referenceVolts <= 0 || !isFinite(referenceVolts)) return Status.InvalidArgument;
    if (!started) return this.apply(resolutionBits, referenceVolts);
    let status = this.turns.take(later(now(), timeoutUs));
    if (status != Status.Ok) return status;
    status = this.apply(resolutionBits, referenceVolts);
    this.turns.release();
    return status;
  }

  /** Converts one channel once. */
  read(channel: i32, count: Slot<i32>, timeoutUs: i64 = FOREVER): Status {
    if (!this.hasChannel(channel)) return Status.InvalidArgument;
    const deadlineUs = later(now(), timeoutUs);
    let status = this.turns.take(deadlineUs);
    if (status != Status.Ok) return status;
    status = this.convert(channel, count, deadlineUs);
    this.turns.release();
    return status;
  }

  /** What a count stands for, with the converter's known errors taken out. */
  volts(count: f64): f64 {
    return (count * this.voltsPerCount - this.offsetErrorVolts) / (1 + this.gainError);
  }
}
