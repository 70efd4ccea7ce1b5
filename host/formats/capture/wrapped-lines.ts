// Joins a transfer that a dump has wrapped, as ESP-IDF's does at 16 bytes.

import type { ByteLine } from "./byte-line.js";
import {
  beginsAsTransfer,
  continuesTransfer,
  declaredLength,
  transferShape,
} from "./transfer-shape.js";

const WIDTHS = [8, 16, 32, 64];

export class WrappedLines {
  private open: { first: ByteLine; bytes: number[] } | null = null;

  constructor(private readonly onLine: (item: ByteLine) => void) {}

  accept(item: ByteLine): void {
    const { open } = this;
    if (open === null && item.marked) return this.onLine(item);
    const isTraffic = item.marked || beginsAsTransfer(item.bytes);
    if (open && this.continues(open.first, open.bytes, item)) {
      open.bytes.push(...item.bytes);
      if (open.bytes.length >= declaredLength(open.bytes)) this.flush();
      return;
    }
    // Other output may come between two parts.
    if (open && (isTraffic || item.label === open.first.label)) this.flush();
    const isFirstPart =
      !item.marked &&
      item.damage === null &&
      WIDTHS.includes(item.bytes.length) &&
      transferShape(item.bytes) === "partial";
    if (!isFirstPart) return this.onLine(item);
    this.flush();
    this.open = { first: { ...item, bytes: new Uint8Array(item.bytes) }, bytes: [...item.bytes] };
  }

  flush(): void {
    const { open } = this;
    this.open = null;
    if (open) this.onLine({ ...open.first, bytes: Uint8Array.from(open.bytes) });
  }

  private continues(
    first: ByteLine,
    sofar: number[],
    { label, marked, damage, bytes }: ByteLine,
  ): boolean {
    const width = first.bytes.length;
    const rest = declaredLength(sofar) - sofar.length;
    if (marked || damage !== null || label !== first.label) return false;
    // The last line is shorter, unless a whole buffer was dumped.
    if (bytes.length !== width && bytes.length !== Math.min(rest, width)) return false;
    // A log that cuts every transfer off, or reads it in parts, has a header on each line.
    const isNext = bytes[2] === sofar[2] && bytes[3] === (((sofar[3] as number) + 1) & 0xff);
    const isNew =
      beginsAsTransfer(bytes) &&
      (bytes[1] as number) < 0x80 &&
      (isNext || (bytes[2] as number) > 0);
    return !isNew && !continuesTransfer(sofar, bytes);
  }
}
