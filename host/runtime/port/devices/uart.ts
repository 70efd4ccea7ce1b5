import type { UartError, UartPort, UartSettings } from "../../../board/board.js";
import { asBytes, badReply } from "../answers.js";
import { type Binding, eventTime, lacks } from "../binding.js";
import type { Device } from "../requests.js";
import { UartInput } from "./uart-input.js";

/** In the order of `Parity` and `FlowControl` in assembly/hal/serial/settings.ts. */
const PARITIES = ["none", "even", "odd"] as const;
const FLOW_CONTROLS = ["none", "rtsCts", "xonXoff"] as const;
const ERRORS: readonly UartError[] = ["overrun", "framing", "parity", "break"];

const inputs = new WeakMap<Device, UartInput>();

export const uart: Binding = {
  imports: (port) => ({
    uart_configure: (task, handle, baudRate, dataBits, parity, stopBits, flowControl) => {
      const device = port.device<UartPort>(handle);
      const unusual: Omit<UartSettings, "baudRate"> = {
        ...(dataBits !== 8 && { dataBits }),
        ...(parity !== 0 && { parity: PARITIES[parity] }),
        ...(stopBits !== 1 && { stopBits }),
        ...(flowControl !== 0 && { flowControl: FLOW_CONTROLS[flowControl] }),
      };
      return port.request(task, device, () => {
        if (!device.callbacks.configure && Object.keys(unusual).length > 0)
          lacks(device, "set to anything but 8N1 with no flow control");
        return device.callbacks.configure?.({ baudRate, ...unusual });
      });
    },
    uart_write: (task, handle, from, count) => {
      const device = port.device<UartPort>(handle);
      const bytes = port.copy(from, count);
      return port.request(task, device, () => device.callbacks.write(bytes));
    },
    uart_break: (task, handle, durationUs) => {
      const device = port.device<UartPort>(handle);
      const { callbacks } = device;
      return port.request(task, device, () =>
        callbacks.sendBreak
          ? callbacks.sendBreak(durationUs)
          : lacks(device, "made to send a break"),
      );
    },
    uart_read: (handle, to, limit, receipt) =>
      inputs.get(port.device(handle))?.read(port.core(), to, limit, receipt) ?? 0,
  }),

  subscribe(port, device, subscription) {
    const { scheduler } = port;
    const callbacks = device.callbacks as UartPort;
    const onHold = (isHeld: boolean) => port.tell(device, () => callbacks.holdInput?.(isHeld));
    const input = inputs.get(device) ?? new UartInput(port.core().layouts.uartReceipt, onHold);
    inputs.set(device, input);
    // The port may outlive this firmware.
    subscription.onEnd = () => input.hold(false);
    const lose = (error: UartError): void => {
      input.addError(error);
      scheduler.interrupt(subscription.source, 0);
    };
    const refuse = (value: unknown, wanted: string): void => {
      port.report(device, badReply(device, value, wanted));
      lose("framing");
    };
    return callbacks.listen(
      (data, givenUs) => {
        if (!subscription.isActive) return;
        const bytes = asBytes(data);
        if (bytes === undefined) return refuse(data, "bytes");
        const timeUs = eventTime(port, device, givenUs);
        input.add(bytes, timeUs + scheduler.offsetUs);
        scheduler.interrupt(subscription.source, bytes.length, timeUs);
      },
      (error) => {
        if (!subscription.isActive) return;
        if (ERRORS.includes(error)) lose(error);
        else refuse(error, `one of ${ERRORS.join(", ")}`);
      },
    );
  },
};
