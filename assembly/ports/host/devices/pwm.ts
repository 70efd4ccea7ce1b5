import { Status } from "../../../base/status";
import { Polarity, Pwm } from "../../../hal/timing/pwm";
import { HostDevice } from "../device";
import { DeviceKind } from "../../device-kind";
import { hostSafeValue } from "../imports";


@external("tickwork", "pwm_apply")
declare function hostPwmApply(
  task: usize,
  handle: i32,
  frequencyHz: f64,
  duty: f64,
  isInverted: bool,
  isEnabled: bool,
): i32;

class HostPwm extends Pwm {
  constructor(
    readonly device: HostDevice,
    readonly openedBefore: HostPwm | null,
  ) {
    super();
  }

  protected declareSafe(duty: f64): Status {
    return hostSafeValue(this.device.handle, 0, duty);
  }

  protected apply(): Status {
    const device = this.device;
    const task = device.begin(0);
    const isInverted = this.polarity == Polarity.Inverted;
    return device.finish(
      hostPwmApply(task, device.handle, this.frequencyHz, this.duty, isInverted, this.isEnabled),
    );
  }
}

let lastOpened: HostPwm | null = null;

/** One name always gives one object, so that no user undoes another's settings. */
export function openPwm(name: string): Pwm {
  let pwm = lastOpened;
  while (pwm && pwm.device.name != name) pwm = pwm.openedBefore;
  if (pwm) return pwm;
  const opened = new HostPwm(new HostDevice(DeviceKind.Pwm, "PWM", name), lastOpened);
  lastOpened = opened;
  return opened;
}
