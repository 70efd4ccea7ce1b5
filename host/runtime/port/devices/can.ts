import type { CanBus, CanFrame } from "../../../board/board.js";
import type { Layouts } from "../../interface.js";
import { asBytes, badReply } from "../answers.js";
import { type Binding, eventTime, lacks } from "../binding.js";
import type { Device } from "../requests.js";

/** Frames wait here only until the core's next interrupt. */
const CAPACITY_FRAMES = 4096;
const DATA_BYTES = 8;
/** The core refuses it, and so counts the frame as bad. */
const NO_ID = 0xffff_ffff;
const BAD_FRAME = { id: NO_ID, isExtended: false, isRemote: false, data: new Uint8Array(0) };

const inputs = new WeakMap<Device, DataView[]>();

function isFrame(frame: Partial<CanFrame> | undefined): boolean {
  return typeof frame?.id === "number" && asBytes(frame.data) !== undefined;
}

function receiptOf(
  { id, isExtended, isRemote, data }: CanFrame,
  timeUs: number,
  layout: Layouts["canReceipt"],
): DataView {
  const bytes = new Uint8Array(layout.SIZE_BYTES);
  const receipt = new DataView(bytes.buffer);
  if (!isRemote) bytes.set(data.slice(0, DATA_BYTES), layout.data);
  receipt.setFloat64(layout.timeUs, timeUs, true);
  receipt.setUint32(layout.id, id >>> 0 === id ? id : NO_ID, true);
  receipt.setUint32(layout.length, data.length, true);
  receipt.setUint8(layout.isExtended, isExtended ? 1 : 0);
  receipt.setUint8(layout.isRemote, isRemote ? 1 : 0);
  return receipt;
}

export const can: Binding = {
  imports: (port) => ({
    can_configure: (task, handle, bitRate, isListenOnly) => {
      const device = port.device<CanBus>(handle);
      return port.request(task, device, () => {
        if (!device.callbacks.configure && isListenOnly) lacks(device, "made to only listen");
        return device.callbacks.configure?.({ bitRate, isListenOnly: isListenOnly !== 0 });
      });
    },
    can_send: (task, handle, id, isExtended, isRemote, dataAt, length) => {
      const device = port.device<CanBus>(handle);
      const data = isRemote ? new Uint8Array(length) : port.copy(dataAt, length);
      const frame = { id, isExtended: isExtended !== 0, isRemote: isRemote !== 0, data };
      return port.request(task, device, () => device.callbacks.send(frame));
    },
    can_check: (task, handle) => {
      const device = port.device<CanBus>(handle);
      const { callbacks } = device;
      return port.request(task, device, () =>
        callbacks.check ? callbacks.check() : lacks(device, "checked"),
      );
    },
    can_read: (handle, address) => {
      const receipt = inputs.get(port.device(handle))?.shift();
      if (receipt) port.core().write(address, new Uint8Array(receipt.buffer));
      return receipt ? 1 : 0;
    },
  }),

  subscribe(port, device, subscription) {
    const { scheduler } = port;
    const layout = port.core().layouts.canReceipt;
    const input: DataView[] = [];
    inputs.set(device, input);
    return (device.callbacks as CanBus).listen((given, givenUs) => {
      if (!subscription.isActive) return;
      const frame = isFrame(given) ? given : BAD_FRAME;
      if (frame !== given) port.report(device, badReply(device, given, "a frame"));
      const timeUs = eventTime(port, device, givenUs);
      const last = input[CAPACITY_FRAMES - 1];
      if (last) {
        last.setUint32(layout.lostFrames, last.getUint32(layout.lostFrames, true) + 1, true);
      } else if (input.push(receiptOf(frame, timeUs + scheduler.offsetUs, layout)) === 1) {
        scheduler.interrupt(subscription.source, frame.id, timeUs);
      }
    });
  },
};
