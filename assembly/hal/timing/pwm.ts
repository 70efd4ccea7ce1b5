import { Status } from "../../base/status";

/** Whether a PWM output is high or low during its duty. */
export enum Polarity {
  /** The duty is the part of each period in which the output is high. */
  Normal,
  Inverted,
}

/**
 * One pulse-width modulated output. Its first setting replaces whatever it was doing: the others
 * start as 1 kHz, no duty, normal and disabled. A setting that is refused changes nothing.
 */
export abstract class Pwm {
  private hertz: f64 = 1000;
  private fraction: f64 = 0;
  private sense: Polarity = Polarity.Normal;
  private enabled: bool = false;

  /** The one operation that an implementation supplies: take on all four settings, or none. */
  protected abstract apply(): Status;

  /** For an implementation whose host can apply a safe duty. */
  protected declareSafe(_duty: f64): Status {
    return Status.Unsupported;
  }

  get frequencyHz(): f64 {
    return this.hertz;
  }

  get duty(): f64 {
    return this.fraction;
  }

  get polarity(): Polarity {
    return this.sense;
  }

  get isEnabled(): bool {
    return this.enabled;
  }

  /** The duty stays the same part of the period. */
  setFrequency(frequencyHz: f64): Status {
    if (frequencyHz <= 0 || !isFinite(frequencyHz)) return Status.InvalidArgument;
    return this.change<f64>(offsetof<Pwm>("hertz"), frequencyHz);
  }

  /** From 0 to 1. */
  setDuty(duty: f64): Status {
    if (!(duty >= 0 && duty <= 1)) return Status.InvalidArgument;
    return this.change<f64>(offsetof<Pwm>("fraction"), duty);
  }

  /**
   * Has the host give the output this duty when the run ends, however it ends, at the frequency and
   * polarity that it has then. An output with no safe duty is switched off at a fault or a signal.
   */
  setSafeDuty(duty: f64): Status {
    return duty >= 0 && duty <= 1 ? this.declareSafe(duty) : Status.InvalidArgument;
  }

  setPolarity(polarity: Polarity): Status {
    if (<u32>polarity > <u32>Polarity.Inverted) return Status.InvalidArgument;
    return this.change<Polarity>(offsetof<Pwm>("sense"), polarity);
  }

  enable(): Status {
    return this.change<bool>(offsetof<Pwm>("enabled"), true);
  }

  disable(): Status {
    return this.change<bool>(offsetof<Pwm>("enabled"), false);
  }

  /** The field is set before the wait, so that another task's change does not undo this one. */
  private change<T>(fieldOffset: usize, value: T): Status {
    const field = changetype<usize>(this) + fieldOffset;
    const before = load<T>(field);
    store<T>(field, value);
    const status = this.apply();
    if (status != Status.Ok && load<T>(field) == value) store<T>(field, before);
    return status;
  }
}
