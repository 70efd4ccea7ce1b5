import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { detectEncoding } from "../text/encoding.js";
import { describeForeign } from "../text/foreign.js";
import { CAPTURE_VERSION, SNIFF_WINDOW_BYTES } from "./limits.js";
import type { CaptureOutput } from "./output.js";

const EXPECTED =
  'expected BNO08x traffic as lines of hex bytes such as "< 05 00 01 00 01", SparkFun or Adafruit ' +
  "debug output, C arrays, Python bytes, an export from Saleae Logic or sigrok, or raw UART-SHTP or UART-RVC bytes";

/** Text has hardly any control codes; random bytes have one in ten. */
const BINARY_CONTROL_SHARE = 0.02;
// eslint-disable-next-line no-control-regex -- They are what is counted.
const CONTROL_CODES = /[\x00-\x08\x0e-\x1a\x1c-\x1f]/g;

export function unknownVersionError(version: number): TickworkError {
  return new TickworkError(
    Status.Unsupported,
    `the capture is in format version ${version}, which needs a newer Tickwork; ` +
      `expected version ${CAPTURE_VERSION}`,
  );
}

/** Explains why an input that begins with `head` gave nothing from the device. */
export function noTransfersError(head: Uint8Array, output: CaptureOutput): TickworkError {
  const foreign = output.hasTraffic ? null : describeForeign(head);
  if (foreign !== null)
    return new TickworkError(Status.Unsupported, `the input is ${foreign}; ${EXPECTED}`);

  const text = new TextDecoder(detectEncoding(head) ?? "utf-8").decode(head);
  if (text.trim() === "" && head.length < SNIFF_WINDOW_BYTES) {
    return new TickworkError(Status.Empty, `the input is empty; ${EXPECTED}`);
  }
  return new TickworkError(Status.InvalidArgument, describeContents(text, output));
}

/** For an input that goes on past `limit` with nothing from the device. */
export function givenUpError(
  limit: string,
  head: Uint8Array,
  output: CaptureOutput,
): TickworkError {
  const { message } = noTransfersError(head, output);
  return new TickworkError(Status.TooLarge, `given up at the limit of ${limit}: ${message}`);
}

function describeContents(text: string, output: CaptureOutput): string {
  if (output.emptinessCause !== null) return output.emptinessCause;
  const controlCodes = text.match(CONTROL_CODES)?.length ?? 0;
  if (!output.hasTraffic && controlCodes > text.length * BINARY_CONTROL_SHARE) {
    return (
      `the input is binary, with no UART-SHTP or UART-RVC frame in its first ` +
      `${SNIFF_WINDOW_BYTES / 1024} KiB (if it is from a serial port, check the baud rate); ` +
      EXPECTED
    );
  }
  if (output.firstProblem !== null) {
    return `no transfers from the device could be read (${output.firstProblem}); ${EXPECTED}`;
  }
  if (output.hasHostBytes) {
    return (
      "the input holds only what the host sent, and no transfers from the device; " +
      'expected lines such as "< 05 00 01 00 01", where "<" marks bytes from the device'
    );
  }
  return `the input holds no transfers; ${EXPECTED}`;
}
