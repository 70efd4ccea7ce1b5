import { Status } from "tickwork/assembly/base/status";
import { Pwm } from "tickwork/assembly/hal/timing/pwm";
import { delay } from "tickwork/assembly/kernel/delay";
import { ms, seconds } from "tickwork/assembly/kernel/duration";
import { now } from "tickwork/assembly/kernel/processor";
import { firstTask } from "tickwork/assembly/kernel/task";
import { timeoutOf } from "tickwork/assembly/kernel/wait";
import { MockPin } from "tickwork/assembly/ports/spec";
import { LedController } from "tickwork/assembly/services/led/controller";
import { LedPattern } from "tickwork/assembly/services/led/pattern";

class LoggedPwm extends Pwm {
  /** Each duty that it has shown, after the time in milliseconds. */
  shown: string[] = [];

  protected apply(): Status {
    if (this.isEnabled) this.shown.push(`${now() / 1000}:${this.duty}`);
    return Status.Ok;
  }
}

const pin = new MockPin();
const led = LedController.onPin(pin);
const dimming = LedPattern.on(ms(5)).then(LedPattern.fade(1, 0, ms(40)));

/** The first edge is a rising one. */
function edgesMs(): i32[] {
  return pin.edges.map<i32>((edge) => <i32>(edge.timeUs / 1000));
}

describe("an LED controller", () => {
  it("plays a chain to its end, and a pattern until its time-out", () => {
    led.show(
      LedPattern.blink(ms(10), ms(20), 2)
        .then(LedPattern.off(ms(5)))
        .then(LedPattern.on(ms(100))),
    );
    delay(seconds(1));
    led.show(LedPattern.blink(ms(10), ms(10)), ms(25));
    delay(seconds(1));
    expect(edgesMs()).toStrictEqual([0, 10, 30, 40, 65, 165, 1000, 1010, 1020, 1025]);
  });

  it("flashes an error's code, undisturbed, until it is cleared or times out", () => {
    expect(led.showError(2)).toBe(Status.Ok);
    expect(led.on()).toBe(Status.Busy);
    delay(ms(300));
    led.showError(2);
    delay(ms(1400));
    led.clearError();
    delay(ms(100));
    led.showError(1, ms(50));
    delay(ms(50));
    expect(led.on(ms(10))).toBe(Status.Ok);
    expect(led.showError(0)).toBe(Status.InvalidArgument);
    delay(seconds(1));
    expect(edgesMs()).toStrictEqual([0, 200, 400, 600, 1600, 1700, 1800, 1850, 1850, 1860]);
  });

  it("fades on a PWM", () => {
    const pwm = new LoggedPwm();
    const dimmed = LedController.onPwm(pwm);
    delay(0);
    expect(dimmed.show(dimming)).toBe(Status.Ok);
    delay(seconds(1));
    expect(pwm.shown.join(" ")).toBe("0:0.0 0:1.0 15:0.75 25:0.5 35:0.25 45:0.0");
  });

  it("refuses a chain with a fade on a pin", () => {
    expect(led.show(dimming)).toBe(Status.Unsupported);
    delay(seconds(1));
    expect(edgesMs()).toStrictEqual([]);
  });

  it("tries a failed write again, and then sleeps", () => {
    pin.status = Status.BusFault;
    led.on();
    expect(led.status).toBe(Status.BusFault);
    pin.status = Status.Ok;
    pin.writeCount = 0;
    delay(seconds(3600));
    expect(led.status).toBe(Status.Ok);
    expect(edgesMs()).toStrictEqual([100]);
    expect(pin.writeCount).toBe(1);
    expect(timeoutOf(firstTask!).isArmed).toBe(false);
  });
});
