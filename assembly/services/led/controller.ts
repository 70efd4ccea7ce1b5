import { Status } from "../../base/status";
import { Pin } from "../../hal/pin";
import { Pwm } from "../../hal/timing/pwm";
import { FOREVER, later } from "../../kernel/duration";
import { Semaphore } from "../../kernel/objects/semaphore";
import { countIteration } from "../../kernel/preemption";
import { now } from "../../kernel/processor";
import { spawnWith } from "../../kernel/task";
import { State } from "../state-machine";
import { ErrorCode } from "./error-code";
import { Lamp, PinLamp, PwmLamp } from "./lamp";
import { LedMachine, LedPattern } from "./pattern";

const DEFAULT_PRIORITY = 16;
const STACK_BYTES = 512;
const RETRY_US: i64 = 100_000;

/**
 * Shows patterns on one LED, from a task of its own that sleeps until the next change. No call
 * waits, so handlers may make them. It does not keep the firmware running.
 */
@final
export class LedController {
  /** Of the latest write to the pin or PWM. One that fails is tried again. */
  status: Status = Status.Ok;
  private lit: LedPattern = LedPattern.on();
  private errorCode: ErrorCode = new ErrorCode();
  private machine: LedMachine = new LedMachine(LedPattern.off());
  private endUs: i64 = FOREVER;
  private changed: Semaphore = new Semaphore();

  static onPin(pin: Pin, priority: i32 = DEFAULT_PRIORITY): LedController {
    return new LedController(new PinLamp(pin), priority);
  }

  /** The brightness is the duty. The frequency and the polarity are left as they are. */
  static onPwm(pwm: Pwm, priority: i32 = DEFAULT_PRIORITY): LedController {
    return new LedController(new PwmLamp(pwm), priority);
  }

  private constructor(
    private lamp: Lamp,
    priority: i32,
  ) {
    const serve = (controller: LedController): void => controller.serve();
    spawnWith<LedController>("LED", priority, this, serve, STACK_BYTES).inBackground();
  }

  get isShowingError(): bool {
    return this.machine.current == this.errorCode && now() < this.endUs;
  }

  /**
   * Plays a chain from its beginning. The LED goes off at its end, or after `timeoutUs`. Returns
   * `Unsupported` for one that dims on a pin, and `Busy` while an error is showing.
   */
  show(pattern: LedPattern, timeoutUs: i64 = FOREVER): Status {
    if (pattern.needsDimming && !this.lamp.canDim) return Status.Unsupported;
    if (this.isShowingError) return Status.Busy;
    this.begin(pattern, timeoutUs);
    return Status.Ok;
  }

  on(timeoutUs: i64 = FOREVER): Status {
    return this.show(this.lit, timeoutUs);
  }

  off(): Status {
    return this.show(<LedPattern>this.machine.resting);
  }

  /** Flashes `code` times, over and over. Only another error replaces it before it ends. */
  showError(code: i32, timeoutUs: i64 = FOREVER): Status {
    if (code < 1) return Status.InvalidArgument;
    if (this.isShowingError && code == this.errorCode.code) {
      // Starting again at each report of a lasting fault would make the flashes uncountable.
      this.endAfter(timeoutUs);
    } else {
      this.errorCode.code = code;
      this.begin(this.errorCode, timeoutUs);
    }
    return Status.Ok;
  }

  /** Turns the LED off if it is showing an error. */
  clearError(): void {
    if (this.isShowingError) this.begin(this.machine.resting, FOREVER);
  }

  private begin(pattern: State, timeoutUs: i64): void {
    this.machine.goTo(pattern, now());
    this.endAfter(timeoutUs);
  }

  private endAfter(timeoutUs: i64): void {
    this.endUs = later(now(), timeoutUs);
    this.changed.give();
  }

  private serve(): void {
    const machine = this.machine;
    let shown: f64 = NaN;
    while (true) {
      const timeUs = now();
      if (timeUs >= this.endUs) {
        this.endUs = FOREVER;
        machine.goTo(machine.resting, timeUs);
      }
      let wakeUs = min(machine.update(timeUs), this.endUs);
      if (machine.brightness != shown || this.status != Status.Ok) {
        shown = machine.brightness;
        this.status = this.lamp.light(shown);
        if (this.status != Status.Ok) wakeUs = min(wakeUs, now() + RETRY_US);
      }
      this.changed.take(wakeUs == FOREVER ? FOREVER : wakeUs - now());
      countIteration();
    }
  }
}
