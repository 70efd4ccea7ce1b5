import { Status } from "../../../base/status";
import { Uart } from "../../../hal/uart";
import { yieldIfDue } from "../../../kernel/preemption";
import { now } from "../../../kernel/processor";
import { ArrivalInterrupt } from "./arrival";


@external("tickwork", "console_watch")
declare function hostConsoleWatch(source: usize): void;


@external("tickwork", "console_write")
declare function hostConsoleWrite(from: usize, count: i32): void;

/** Returns at once how many bytes it moved, or -1 at the end of the input. */
@external("tickwork", "console_read")
declare function hostConsoleRead(to: usize, limit: i32): i32;

class HostConsole extends Uart {
  constructor() {
    super();
    const source = new ArrivalInterrupt(this);
    this.arrivals.name = source.name = "console";
    hostConsoleWatch(changetype<usize>(source));
  }

  writeFrom(from: usize, count: i32): Status {
    hostConsoleWrite(from, count);
    yieldIfDue();
    return Status.Ok;
  }

  readInto(to: usize, limit: i32): i32 {
    const count = hostConsoleRead(to, limit);
    if (count > 0) this.arrivalUs = now();
    this.hasEnded = count < 0;
    return max(count, 0);
  }
}

export function openConsole(): Uart {
  return new HostConsole();
}
