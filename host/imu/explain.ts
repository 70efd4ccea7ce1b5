// Turns an IMU's status into a message that names the cause and the cure.

import { failure, hex } from "../checks.js";
import { describeStatus, messageOf, TickworkError } from "../errors.js";
import { Status } from "../generated/base.js";
import type { ChipInfo } from "./chips.js";
import type { Bno08xWiring } from "./wiring.js";

const BNO08X_ADDRESSES = [0x4a, 0x4b];

/** For these, what an adapter says of itself is better than any general cure. */
const ADAPTER_KNOWS_BEST = [Status.Unsupported, Status.BusWrongLength, Status.BadReply];

export interface FailedDevice {
  wiring: Bno08xWiring;
  /** Null for a BNO08x. */
  chip: ChipInfo | null;
  /** What the core says about the status, if anything. */
  detail?: string;
}

function modePins(wiring: Bno08xWiring): string {
  if (wiring.i2c) return "PS0 and PS1 are low";
  if (wiring.spi) return "PS1 is high and PS0 goes to the wake line";
  return wiring.rvc ? "PS0 is high and PS1 low" : "PS0 is low and PS1 high";
}

function wiresToCheck({ wiring, chip }: FailedDevice): string {
  if (chip) return `check the power and ${wiring.spi ? "the SPI wires" : "SDA and SCL"}`;
  const lines = wiring.uart
    ? "that TX and RX are crossed"
    : wiring.spi
      ? "the SPI and interrupt wires"
      : "SDA and SCL";
  return `check the power, ${lines}, and that ${modePins(wiring)}`;
}

function cure(status: Status, device: FailedDevice): string | undefined {
  const { wiring, chip, detail } = device;
  const checks = wiresToCheck(device);
  if (chip && (status === Status.DeviceSilent || status === Status.BadReply))
    return `the device does not answer sensibly: ${checks}`;
  switch (status) {
    case Status.AddressNak: {
      const addresses = chip?.addresses ?? BNO08X_ADDRESSES;
      const address = wiring.address ?? addresses[0] ?? 0;
      const others = addresses.filter((each) => each !== address).map((each) => hex(each));
      return `nothing answers at I2C address ${hex(address)}: try ${others.join(" or ")} or \`tickwork scan\`, and ${checks}`;
    }
    case Status.DeviceSilent:
      return `the device is silent: ${checks}${wiring.i2c && wiring.interrupt ? ", and the interrupt line" : ""}`;
    case Status.BadReply:
      return `the bus returns nonsense, as a dead one does: ${checks}`;
    case Status.WrongDevice:
      // The core has recognised the chip, so the wires are sound.
      if (detail?.includes("acceptId")) return detail;
      return `${detail}: see what it is with \`tickwork scan\`, or ${checks}`;
    case Status.NeedsConfiguration:
      return `${detail}: give it as \`configuration\` (docs/reference/chips.md says where to get it)`;
    case Status.DeviceRefused:
      return chip?.configurationBytes ? "the chip rejects this configuration file" : undefined;
    case Status.Unsupported:
      return wiring.rvc
        ? "a device in RVC mode takes no commands"
        : "this device does not provide it";
    case Status.NotFound:
      return chip ? undefined : "the device has no such record";
    case Status.BusTimeout:
      return "the bus does not finish its transfers: a line may be held low, so cycle the power";
    case Status.BusWrongLength:
      return "the bus callback must return a Uint8Array of exactly the length asked for";
    case Status.Closed:
      return "the device is closed";
    case Status.Timeout:
      return "the device did not answer in time";
    default:
      return undefined;
  }
}

/** The error for a failed call. `busError` is the last thing that a bus callback threw. */
export function explain(
  action: string,
  status: Status,
  device: FailedDevice,
  busError: unknown,
): TickworkError {
  const isFromBus =
    busError instanceof TickworkError ? busError.status === status : status === Status.BusFault;
  const cause = isFromBus ? busError : undefined;
  const own = cause === undefined ? describeStatus(status) : messageOf(cause);
  const isOwnBest = ADAPTER_KNOWS_BEST.includes(status) && own !== describeStatus(status);
  return failure(status, action, isOwnBest ? own : (cure(status, device) ?? own), cause);
}
