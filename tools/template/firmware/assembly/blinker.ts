import { delayUntil, now, Pin, Status } from "tickwork/assembly";

/** It takes any `Pin`, so a spec can give it a mock. */
export class Blinker {
  isOn: bool = false;
  private nextUs: i64 = now();

  constructor(
    private led: Pin,
    private halfPeriodUs: i64,
  ) {}

  toggle(): Status {
    const status = this.led.write(!this.isOn);
    if (status == Status.Ok) this.isOn = !this.isOn;
    return status;
  }

  /** Sleeps until the next change is due. Time spent in between does not add up. */
  wait(): void {
    delayUntil((this.nextUs += this.halfPeriodUs));
  }
}
