import { Status } from "../../../base/status";
import { EdgeListener, Level, Pin, PinMode, Pull } from "../../../hal/pin";
import { Interrupt } from "../../../kernel/interrupt";
import { now } from "../../../kernel/processor";
import { reschedule } from "../../../kernel/wait";

/** One edge of a `MockPin`. */
export class PinChange {
  constructor(
    readonly high: bool,
    readonly timeUs: i64,
  ) {}
}

class EdgeInterrupt extends Interrupt {
  constructor(private listener: EdgeListener) {
    super();
  }

  protected handle(value: i32, timeUs: i64): void {
    this.listener.onEdge(value != 0, timeUs);
  }
}

/** A line for specs, which the test and the code under test can both write. */
@final
export class MockPin extends Pin {
  /** Every edge, oldest first. */
  readonly edges: Array<PinChange> = new Array<PinChange>();
  /** Anything but `Ok` makes every call fail. */
  status: Status = Status.Ok;
  /** How many writes it has been given, failed ones included. */
  writeCount: i32 = 0;
  private interrupt: EdgeInterrupt | null = null;

  constructor(private high: bool = false) {
    super();
  }

  read(): Level {
    return this.status != Status.Ok ? Level.Unknown : this.high ? Level.High : Level.Low;
  }

  /** An edge calls the listener as an interrupt, and a task that this wakes runs at once. */
  write(high: bool): Status {
    this.writeCount++;
    if (this.status != Status.Ok || high == this.high) return this.status;
    this.high = high;
    this.edges.push(new PinChange(high, now()));
    const interrupt = this.interrupt;
    if (interrupt) interrupt.raise(<i32>high, now());
    reschedule();
    return Status.Ok;
  }

  listen(listener: EdgeListener): Status {
    if (this.status == Status.Ok) this.interrupt = new EdgeInterrupt(listener);
    return this.status;
  }

  configure(mode: PinMode, _pull: Pull, startHigh: bool): Status {
    return mode == PinMode.Input ? this.status : this.write(startHigh);
  }
}
