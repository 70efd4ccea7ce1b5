import type { Pwm, PwmSettings } from "../../../board/board.js";
import { type Binding, mapAnswer } from "../binding.js";
import type { Device } from "../requests.js";

/** As in assembly/hal/timing/pwm.ts. */
const FIRST_SETTINGS = { frequencyHz: 1000, duty: 0, isInverted: false, isEnabled: false };

/** Those that each output last accepted. */
const accepted = new WeakMap<Device, PwmSettings>();
const settingsOf = (device: Device) => accepted.get(device) ?? FIRST_SETTINGS;

export const pwm: Binding = {
  imports: (port) => ({
    pwm_apply: (task, handle, frequencyHz, duty, inverted, enabled) => {
      const device = port.device<Pwm>(handle);
      const { callbacks } = device;
      const settings = { frequencyHz, duty, isInverted: inverted !== 0, isEnabled: enabled !== 0 };
      if (settings.isEnabled)
        port.safeState.fallBackOn(device, () =>
          callbacks.apply({ ...settingsOf(device), isEnabled: false }),
        );
      return port.request(task, device, () =>
        mapAnswer(callbacks.apply(settings), () => void accepted.set(device, settings)),
      );
    },
  }),

  safeWrite: (device, _channel, duty) => () => {
    const callbacks = device.callbacks as Pwm;
    const settings = { ...settingsOf(device), duty, isEnabled: true };
    return callbacks.leave ? callbacks.leave(settings) : callbacks.apply(settings);
  },
};
