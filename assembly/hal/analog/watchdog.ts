import { requireThat } from "../../base/fault";

/** Where a value lies, relative to the window of an `AdcWatchdog`. */
export enum AdcZone {
  Below = -1,
  Within = 0,
  Above = 1,
}

/** Watches an input's values, and calls back when they leave its window and when they return. */
@final
export class AdcWatchdog {
  zone: AdcZone = AdcZone.Within;

  /**
   * The limits are in the input's own unit, and are inside the window. A value has returned once it
   * is `hysteresis` inside. `onChange` runs in the task that read the value.
   */
  constructor(
    public low: f64,
    public high: f64,
    private onChange: (zone: AdcZone, value: f64) => void,
    public hysteresis: f64 = 0,
  ) {
    requireThat(
      hysteresis >= 0 && low + hysteresis <= high,
      "a watchdog's window must be at least as wide as its hysteresis",
    );
  }

  check(value: f64): void {
    const high = this.zone == AdcZone.Above ? this.high - this.hysteresis : this.high;
    const low = this.zone == AdcZone.Below ? this.low + this.hysteresis : this.low;
    const zone = value > high ? AdcZone.Above : value < low ? AdcZone.Below : AdcZone.Within;
    if (zone == this.zone) return;
    this.zone = zone;
    this.onChange(zone, value);
  }
}
