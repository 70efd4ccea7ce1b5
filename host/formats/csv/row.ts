// One row of a table. Most rows are plain, and their numbers are read straight from the bytes.

const [SPACE, QUOTE, PLUS, MINUS, POINT, ZERO, LETTER_E] = [
  0x20, 0x22, 0x2b, 0x2d, 0x2e, 0x30, 0x65,
];
/** Each of these is exact, so one multiplication or division by it rounds as `Number` does. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** It is reused, and valid only until the next line is read. */
export class Row {
  line = 0;
  /** The time that a terminal put before the line. */
  clock: string | undefined;
  private cells: string[] | undefined;
  private bytes: Uint8Array = new Uint8Array(0);
  /** Where each cell starts, and one past the separator that the last would have. */
  private readonly starts: Int32Array;
  private count = 0;
  private readonly decoder = new TextDecoder();

  constructor(private readonly mostCells: number) {
    this.starts = new Int32Array(mostCells + 1);
  }

  setCells(cells: string[]): void {
    this.cells = cells;
  }

  /** Returns the number of cells, or 0 if the line has quotes or too many. */
  setBytes(bytes: Uint8Array, start: number, end: number, separator: number): number {
    const { starts, mostCells } = this;
    let count = 1;
    starts[0] = start;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) return 0;
      if (byte !== separator) continue;
      if (count === mostCells) return 0;
      starts[count++] = at + 1;
    }
    starts[count] = end + 1;
    this.cells = undefined;
    this.bytes = bytes;
    return (this.count = count);
  }

  text(index: number): string {
    if (this.cells) return (this.cells[index] ?? "").trim();
    if (index >= this.count) return "";
    const [start, end] = [this.starts[index] as number, (this.starts[index + 1] as number) - 1];
    return start === end ? "" : this.decoder.decode(this.bytes.subarray(start, end)).trim();
  }

  /**
   * NaN unless the cell is a plain number. Without `isExact`, one of over 15 digits may be off in
   * its last binary place.
   */
  plainNumber(index: number, allowsPoint: boolean, isExact: boolean): number {
    if (this.cells || index >= this.count) return NaN;
    const { bytes } = this;
    const end = (this.starts[index + 1] as number) - 1;
    let at = this.starts[index] as number;
    while (at < end && bytes[at] === SPACE) at++;
    const isNegative = bytes[at] === MINUS;
    if (isNegative) at++;
    const firstAt = at;
    let digits = 0;
    let pointAt = -1;
    for (; at < end; at++) {
      const digit = (bytes[at] as number) - ZERO;
      if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
      else if (digit === POINT - ZERO && pointAt < 0 && allowsPoint) pointAt = at;
      else break;
    }
    if (at - firstAt === (pointAt < 0 ? 0 : 1)) return NaN;
    if (digits > (isExact ? Number.MAX_SAFE_INTEGER : 1e30)) return NaN;
    let power = pointAt < 0 ? 0 : pointAt + 1 - at;
    if (at < end) power += this.exponent(at, end);
    const scale = POWERS_OF_TEN[Math.abs(power)] ?? NaN;
    const size = power < 0 ? digits / scale : digits * scale;
    return isNegative ? -size : size;
  }

  private exponent(start: number, end: number): number {
    const { bytes } = this;
    if (((bytes[start] as number) | 0x20) !== LETTER_E) return NaN;
    const sign = bytes[start + 1];
    let at = start + (sign === MINUS || sign === PLUS ? 2 : 1);
    let size = at < end ? 0 : NaN;
    for (; at < end; at++) {
      const digit = (bytes[at] as number) - ZERO;
      size = digit >= 0 && digit <= 9 ? size * 10 + digit : NaN;
    }
    return sign === MINUS ? -size : size;
  }
}
