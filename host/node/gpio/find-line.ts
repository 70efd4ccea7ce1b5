import { basename } from "node:path";
import { failure, invalid } from "../../checks.js";
import { Status } from "../../generated/base.js";
import { followLinks, listDevices } from "../system/device-file.js";
import type { Libc } from "../system/libc.js";
import { type Chip, GPIO, withChip } from "./chip.js";
import { lineInfo } from "./uapi.js";

/**
 * `17` on a Raspberry Pi's header, or on another board's only chip. `"gpiochip4:17"` on any chip,
 * which may be given by its full path. Or a line's name in `gpioinfo`, such as `"GPIO17"`.
 */
export type GpioLine = number | string;

export interface Place {
  chipPath: string;
  offset: number;
}

/** A Raspberry Pi's header goes by its label, since a Pi 5 numbers it 0 or 4 by kernel version. */
const HEADER_LABEL = /^pinctrl-(rp1|bcm2711|bcm2835)$/;

const isHeader = (chip: Chip) => HEADER_LABEL.test(chip.label);
const spell = (chip: Chip, offset: number) => `${basename(chip.path)}:${offset}`;

export function checkLine(line: GpioLine): void {
  if (typeof line === "string" ? /^[^-]/.test(line) : Number.isInteger(line) && line >= 0) return;
  throw invalid(`a GPIO line is written 17, gpiochip4:17 or GPIO17, not "${line}"`);
}

/** Looks at every chip. One that cannot be opened matters only if the others lack the line. */
function survey<Found>(
  libc: Libc,
  action: string,
  look: (chip: Chip, descriptor: number) => Found[],
): { found: Found[]; refusal: Error | undefined } {
  const paths = new Set(listDevices(GPIO).map(followLinks));
  const found: Found[] = [];
  let refusal: Error | undefined;
  // With no chip at all, trying the usual one gives the error that says so.
  for (const path of paths.size > 0 ? paths : [GPIO.example]) {
    try {
      found.push(...withChip(libc, path, action, look));
    } catch (error) {
      refusal ??= error as Error;
    }
  }
  return { found, refusal };
}

function findByNumber(libc: Libc, action: string, offset: number): Place {
  const { found: chips, refusal } = survey(libc, action, (chip) => [chip]);
  const chip = chips.find(isHeader) ?? (chips.length === 1 && !refusal ? chips[0] : undefined);
  if (chip !== undefined) return { chipPath: chip.path, offset };
  // A guess could drive a line that is wired to something else.
  const choices = chips.map((other) => `${spell(other, offset)} (${other.label})`).join(" or ");
  throw refusal ?? failure(Status.InvalidArgument, action, `name its chip too: ${choices}`);
}

function findByName(libc: Libc, action: string, name: string): Place {
  const { found, refusal } = survey(libc, action, (chip, descriptor) =>
    Array.from({ length: chip.lineCount }, (_, offset) => ({ chip, offset })).filter(
      ({ offset }) => lineInfo(libc, descriptor, offset).name === name,
    ),
  );
  const onHeader = found.filter(({ chip }) => isHeader(chip));
  const matches = onHeader.length > 0 ? onHeader : found;
  const [match] = matches;
  if (match === undefined) {
    const reason = "no line has that name. `gpioinfo` lists them; or write 17, or gpiochip4:17";
    throw refusal ?? failure(Status.NotFound, action, reason);
  }
  if (matches.length === 1) return { chipPath: match.chip.path, offset: match.offset };
  const choices = matches.map(({ chip, offset }) => spell(chip, offset)).join(" or ");
  throw failure(Status.InvalidArgument, action, `several lines have that name; write ${choices}`);
}

export function findLine(libc: Libc, action: string, line: GpioLine): Place {
  const text = String(line);
  if (/^\d+$/.test(text)) return findByNumber(libc, action, Number(text));
  const [, chip, offset] = /^(gpiochip\d+|\/.+):(\d+)$/.exec(text) ?? [];
  if (chip === undefined) return findByName(libc, action, text);
  return { chipPath: chip.startsWith("/") ? chip : `/dev/${chip}`, offset: Number(offset) };
}
