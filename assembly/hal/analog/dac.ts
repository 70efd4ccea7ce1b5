import { Status } from "../../base/status";
import { Converter } from "./converter";

/** A digital-to-analog converter. What is out of range is refused, and the output stays as it is. */
export abstract class Dac extends Converter {
  /** The one operation that an implementation supplies. Its arguments are in range. */
  protected abstract output(channel: i32, count: i32): Status;

  /** For an implementation whose host can apply a safe count. Its arguments are in range. */
  protected declareSafe(_channel: i32, _count: i32): Status {
    return Status.Unsupported;
  }

  write(channel: i32, count: i32): Status {
    return this.isInRange(channel, count) ? this.output(channel, count) : Status.InvalidArgument;
  }

  /** Writes the nearest count to anything from 0 to the reference. */
  writeVolts(channel: i32, volts: f64): Status {
    return this.write(channel, this.nearestCount(volts));
  }

  /** Has the host write this count when the run ends, however it ends. */
  setSafeCount(channel: i32, count: i32): Status {
    if (!this.isInRange(channel, count)) return Status.InvalidArgument;
    return this.declareSafe(channel, count);
  }

  setSafeVolts(channel: i32, volts: f64): Status {
    return this.setSafeCount(channel, this.nearestCount(volts));
  }

  private isInRange(channel: i32, count: i32): bool {
    return this.hasChannel(channel) && <u32>count <= <u32>this.highestCount;
  }

  /** -1 for what is out of range. */
  private nearestCount(volts: f64): i32 {
    if (!(volts >= 0 && volts <= this.referenceVolts)) return -1;
    return <i32>min(nearest(volts / this.voltsPerCount), <f64>this.highestCount);
  }
}
