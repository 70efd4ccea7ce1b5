import type { Pin } from "../../../board/board.js";
import { TickworkError } from "../../../errors.js";
import { Status } from "../../../generated/base.js";
import { badReply } from "../answers.js";
import { type Binding, eventTime, lacks, mapAnswer } from "../binding.js";
import type { Device } from "../requests.js";

const [LOW, HIGH] = [Uint8Array.of(0), Uint8Array.of(1)];
/** In the order of `PinMode` and `Pull` in assembly/hal/pin.ts. */
const MODES = ["input", "output", "openDrain"] as const;
const PULLS = ["none", "up", "down"] as const;

/** The mode that firmware last gave each pin. */
const modes = new WeakMap<Device, (typeof MODES)[number]>();

/** Many GPIO libraries give 0 or 1. */
function isLevel(value: unknown): boolean {
  return typeof value === "boolean" || value === 0 || value === 1;
}

function encode(device: Device, high: boolean): Uint8Array {
  if (!isLevel(high)) throw badReply(device, high, "a level");
  return high ? HIGH : LOW;
}

export const pin: Binding = {
  imports: (port) => ({
    pin_configure: (task, handle, modeIndex, pullIndex, startHigh) => {
      const device = port.device<Pin>(handle);
      const { callbacks } = device;
      const [mode, pull] = [MODES[modeIndex], PULLS[pullIndex]];
      return port.request(task, device, () => {
        if (!mode || !pull) throw new TickworkError(Status.InvalidArgument);
        if (!callbacks.configure) lacks(device, "configured");
        const settings = { mode, pull, startHigh: startHigh !== 0 };
        return mapAnswer(callbacks.configure(settings), () => void modes.set(device, mode));
      });
    },
    pin_read: (task, handle, address) => {
      const device = port.device<Pin>(handle);
      const { callbacks } = device;
      const ask = () =>
        callbacks.read
          ? mapAnswer(callbacks.read(), (high) => encode(device, high))
          : lacks(device, "read");
      return port.request(task, device, ask, { address, count: 1 });
    },
    pin_write: (task, handle, high) => {
      const device = port.device<Pin>(handle);
      const { callbacks } = device;
      return port.request(task, device, () =>
        callbacks.write ? callbacks.write(high !== 0) : lacks(device, "written"),
      );
    },
  }),

  safeWrite(device, _channel, level) {
    const callbacks: Pin = device.callbacks;
    if (!callbacks.write) lacks(device, "written");
    const startHigh = level !== 0;
    return () =>
      modes.get(device) === "input"
        ? callbacks.configure?.({ mode: "output", pull: "none", startHigh })
        : callbacks.write?.(startHigh);
  },

  subscribe(port, device, subscription) {
    const callbacks: Pin = device.callbacks;
    if (callbacks.watch === undefined) lacks(device, "watched");
    const onDropped = (count: number) => {
      const message = `${count} edges of "${device.name}" were dropped, because the host was too late to read them`;
      if (subscription.isActive) port.report(device, new TickworkError(Status.Overrun, message));
    };
    return callbacks.watch((high, timeUs) => {
      if (!subscription.isActive) return;
      if (!isLevel(high)) return void port.report(device, badReply(device, high, "a level"));
      port.scheduler.interrupt(subscription.source, high ? 1 : 0, eventTime(port, device, timeUs));
    }, onDropped);
  },
};
