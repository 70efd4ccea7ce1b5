import type { UartError, UartSettings } from "../../../board/board.js";
import { noOthers, oneOf, whole } from "../../checks.js";

export type Format = Readonly<Required<UartSettings>>;

/** Beyond this, a receiver has drifted off the stop bit by the end of a character. */
const RATE_TOLERANCE = 0.03;

export function formatOf(settings: Partial<UartSettings>): Format {
  const {
    baudRate = 115_200,
    dataBits = 8,
    parity = "none",
    stopBits = 1,
    flowControl = "none",
    ...others
  } = settings;
  noOthers(others);
  return {
    baudRate: whole("baudRate", baudRate, 1, 2 ** 31 - 1),
    dataBits: whole("dataBits", dataBits, 5, 8),
    parity: oneOf("parity", parity, ["none", "even", "odd"]),
    stopBits: whole("stopBits", stopBits, 1, 2),
    flowControl: oneOf("flowControl", flowControl, ["none", "rtsCts", "xonXoff"]),
  };
}

export function characterUs({ baudRate, dataBits, parity, stopBits }: Format): number {
  return ((1 + dataBits + (parity === "none" ? 0 : 1) + stopBits) * 1e6) / baudRate;
}

/** Real hardware lets some mismatched characters through as garbage. Here every one is caught. */
export function mismatch(sender: Format, receiver: Format): UartError | undefined {
  const isOffRate = Math.abs(sender.baudRate / receiver.baudRate - 1) > RATE_TOLERANCE;
  if (isOffRate || sender.dataBits !== receiver.dataBits) return "framing";
  if (sender.parity === receiver.parity) return undefined;
  // A receiver looks at the first stop bit only, and without parity that is the sender's parity bit.
  return receiver.parity === "none" ? "framing" : "parity";
}
