import { requireThat } from "../../base/fault";
import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { FOREVER, later } from "../../kernel/duration";
import { now } from "../../kernel/processor";
import { Adc } from "./adc";
import { AdcWatchdog } from "./watchdog";

const MOST_OVERSAMPLING = 1024;

/** How an `AdcInput` averages and scales its conversions. */
export class AdcInputOptions {
  /** How many conversions are averaged for one reading, from 1 to 1024. */
  oversampling: i32 = 1;
  /** The voltage at which the value is 0. */
  offsetVolts: f64 = 0;
  /** The value for each volt, such as 100 for degrees Celsius from an LM35. */
  gain: f64 = 1;
  /** Is given each new value. */
  watchdog: AdcWatchdog | null = null;
}

/** One channel of a converter, and its latest reading. A reading that fails changes nothing. */
@final
export class AdcInput {
  /** The mean of the conversions, so oversampling gives it a fraction. */
  count: f64 = NaN;
  volts: f64 = NaN;
  /** `(volts - offsetVolts) * gain`. */
  value: f64 = NaN;
  /** When the first conversion began. */
  timeUs: i64 = 0;
  /** Whether a conversion was at an end of the range, so that the truth may lie beyond it. */
  isClipped: bool = false;
  offsetVolts: f64;
  gain: f64;
  readonly oversampling: i32;
  private watchdog: AdcWatchdog | null;
  private converted: Slot<i32> = new Slot<i32>();

  constructor(
    readonly adc: Adc,
    readonly channel: i32,
    options: AdcInputOptions = new AdcInputOptions(),
  ) {
    requireThat(
      options.oversampling >= 1 && options.oversampling <= MOST_OVERSAMPLING,
      "oversampling must be from 1 to 1024",
    );
    this.oversampling = options.oversampling;
    this.offsetVolts = options.offsetVolts;
    this.gain = options.gain;
    this.watchdog = options.watchdog;
  }

  /** Averages `oversampling` conversions, and sets the fields above. */
  read(timeoutUs: i64 = FOREVER): Status {
    const status = measure(this, this.converted, later(now(), timeoutUs), false);
    if (status == Status.Ok) this.alertWatchdog();
    return status;
  }

  /** @internal For a sequence that holds the converter's turn: `read`, without the watchdog. */
  readInTurn(deadlineUs: i64): Status {
    return measure(this, this.converted, deadlineUs, true);
  }

  /**
   * For a sequence, once it has released the turn: the handler may want the converter.
   * @internal
   */
  alertWatchdog(): void {
    const watchdog = this.watchdog;
    if (watchdog) watchdog.check(this.value);
  }
}

/** Without `hasTurn`, it takes one for each conversion, so that others can come in between. */
function measure(input: AdcInput, converted: Slot<i32>, deadlineUs: i64, hasTurn: bool): Status {
  const adc = input.adc;
  if (!adc.hasChannel(input.channel)) return Status.InvalidArgument;
  let startUs: i64 = 0;
  let countSum: f64 = 0;
  // Summed apart, since another task may configure the converter between two conversions.
  let voltsSum: f64 = 0;
  let isClipped = false;
  for (let index = 0; index < input.oversampling; index++) {
    let status = hasTurn ? Status.Ok : adc.turns.take(deadlineUs);
    if (status != Status.Ok) return status;
    if (index == 0) startUs = now();
    status = adc.convert(input.channel, converted, deadlineUs);
    countSum += converted.value;
    voltsSum += adc.volts(converted.value);
    if (converted.value <= 0 || converted.value >= adc.highestCount) isClipped = true;
    if (!hasTurn) adc.turns.release();
    if (status != Status.Ok) return status;
  }
  input.timeUs = startUs;
  input.isClipped = isClipped;
  input.count = countSum / input.oversampling;
  input.volts = voltsSum / input.oversampling;
  input.value = (input.volts - input.offsetVolts) * input.gain;
  return Status.Ok;
}
