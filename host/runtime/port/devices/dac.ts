import type { Dac } from "../../../board/board.js";
import { type Binding, numberOf } from "../binding.js";

export const dac: Binding = {
  imports: (port) => ({
    dac_channel_count: (handle) => numberOf(port.device<Dac>(handle), "channelCount"),
    dac_resolution_bits: (handle) => numberOf(port.device<Dac>(handle), "resolutionBits"),
    dac_reference_volts: (handle) => numberOf(port.device<Dac>(handle), "referenceVolts"),
    dac_write: (task, handle, channel, count) => {
      const device = port.device<Dac>(handle);
      return port.request(task, device, () => device.callbacks.write(channel, count));
    },
  }),

  safeWrite: (device, channel, count) => () => (device.callbacks as Dac).write(channel, count),
};
