import { checkedAddress } from "../base/bytes";
import { Status } from "../base/status";

/**
 * One device on an SPI bus, with its chip select. Bytes go most significant bit first. For a chip's
 * registers, use `SpiRegisters`. For several devices on one controller, use an `SpiArbiter`.
 *
 * @example
 * ```ts
 * const memory = openSpi("memory");
 * const readId: StaticArray<u8> = [0x8f, 0];
 * const reply = new StaticArray<u8>(2);
 * spawn("probe", 1, (): void => {
 *   memory.configure(0, 1_000_000);
 *   if (memory.exchange(readId, reply) == Status.Ok) print(reply[1]);
 * });
 * ```
 */
export abstract class Spi {
  /** `mode` holds the clock's polarity in bit 1 and its phase in bit 0. */
  abstract configure(mode: i32, frequencyHz: i32): Status;

  /**
   * Selects the device unless it still is, clocks `count` bytes each way, and releases it unless
   * `keepSelected`. With `writeAt` 0 it sends zeros; with `readAt` 0 it discards what comes in.
   */
  abstract transfer(writeAt: usize, readAt: usize, count: i32, keepSelected: bool): Status;

  write(bytes: StaticArray<u8>, count: i32 = bytes.length, keepSelected: bool = false): Status {
    return this.transfer(checkedAddress(bytes, count), 0, count, keepSelected);
  }

  read(into: StaticArray<u8>, count: i32 = into.length, keepSelected: bool = false): Status {
    return this.transfer(0, checkedAddress(into, count), count, keepSelected);
  }

  /** Writes `bytes` and reads as many into `into` at the same time. */
  exchange(
    bytes: StaticArray<u8>,
    into: StaticArray<u8>,
    count: i32 = bytes.length,
    keepSelected: bool = false,
  ): Status {
    const writeAt = checkedAddress(bytes, count);
    return this.transfer(writeAt, checkedAddress(into, count), count, keepSelected);
  }

  /** Ends a run of transfers that kept the device selected. */
  release(): Status {
    return this.transfer(0, 0, 0, false);
  }

  /** Keeps other tasks off the bus until `unlock`. Only a `SharedSpi` or an arbiter's device can. */
  lock(): Status {
    return Status.Unsupported;
  }

  unlock(): Status {
    return Status.Unsupported;
  }
}
