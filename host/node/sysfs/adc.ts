import type { Adc, AdcSettings } from "../../board/board.js";
import { failure } from "../../checks.js";
import { Status } from "../../generated/base.js";
import { IioConverter, type IioOptions } from "./iio.js";

/** A Linux IIO converter, from `openAdc`. */
export interface AdcAdapter extends Adc {
  configure(settings: AdcSettings): void;
  convert(channel: number): Promise<number>;
  close(): Promise<void>;
}

function adapt(converter: IioConverter): AdcAdapter {
  const { folder, channels, channelCount, resolutionBits, referenceVolts } = converter;
  const offsets = new Map(
    channels.map((channel) => [channel, converter.number(channel, "offset")]),
  );
  return {
    channelCount,
    resolutionBits,
    referenceVolts,
    configure(wanted) {
      folder.requireOpen();
      if (wanted.resolutionBits === resolutionBits && converter.hasReference(wanted.referenceVolts))
        return;
      throw failure(
        Status.Unsupported,
        `set ${folder.path} to ${wanted.resolutionBits} bits at ${wanted.referenceVolts} V`,
        `it has ${resolutionBits} bits at ${referenceVolts} V; change its scale or the device tree before opening it`,
      );
    },
    async convert(channel) {
      const raw = await folder.slowNumber(converter.rawName(channel));
      return Math.round(raw + (offsets.get(channel) ?? 0));
    },
    close: () => Promise.resolve(folder.close()),
  };
}

/** Opens the single-ended voltage inputs of an IIO device, such as `/sys/bus/iio/devices/iio:device0`. */
export function openAdc(path: string, options: IioOptions = {}): Promise<AdcAdapter> {
  return new Promise((resolve) => resolve(adapt(new IioConverter(path, "in", options))));
}
