import type { Dac } from "../../board/board.js";
import { checkInteger } from "../../checks.js";
import { Status } from "../../generated/base.js";
import { IioConverter, type IioOptions } from "./iio.js";

/** A Linux IIO output, from `openDac`. */
export interface DacAdapter extends Dac {
  /** It is done on return, so that start-up code and handlers too hear of a failure. */
  write(channel: number, count: number): void;
  /** The outputs stay as they are. */
  close(): Promise<void>;
}

function adapt(converter: IioConverter): DacAdapter {
  const { folder, channels, channelCount, resolutionBits, referenceVolts } = converter;
  for (const channel of channels) {
    folder.requireWritable(converter.rawName(channel));
    if (converter.number(channel, "offset"))
      converter.refuse(Status.Unsupported, "its range does not begin at 0 V; choose one that does");
  }
  const poweredUp = new Set<number>();
  return {
    channelCount,
    resolutionBits,
    referenceVolts,
    write(channel, count) {
      checkInteger("a DAC's count", count, 0, 2 ** resolutionBits - 1);
      folder.write(converter.rawName(channel), count);
      if (poweredUp.has(channel)) return;
      // An output that is powered down takes the count and shows nothing.
      const powerDown = converter.attribute(channel, "powerdown");
      if (powerDown !== undefined && folder.number(powerDown) !== 0) folder.write(powerDown, 0);
      poweredUp.add(channel);
    },
    close: () => Promise.resolve(folder.close()),
  };
}

/** Opens the voltage outputs of an IIO device, such as `/sys/bus/iio/devices/iio:device0`. */
export function openDac(path: string, options: IioOptions = {}): Promise<DacAdapter> {
  return new Promise((resolve) => resolve(adapt(new IioConverter(path, "out", options))));
}
