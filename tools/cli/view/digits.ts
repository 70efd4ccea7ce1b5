// Spells numbers into bytes, exactly as JavaScript spells them. Printing a sample takes far longer
// than decoding it, and most of that is the engine's general way of finding the shortest digits. A
// sensor's numbers have at most 24 bits, and so their digits can be worked out without rounding.
//
// Each function writes at `at`, may write up to 3 bytes too many, and returns where its text ends.

const [MINUS, POINT, ZERO, NINE] = [0x2d, 0x2e, 0x30, 0x39];
const BILLION = 1e9;
/** Below this, JavaScript writes an exponent. */
const SMALLEST = 1e-6;
/** Up to this many digits, no shorter spelling names the same number. */
const EXACT_DIGITS = 15;
/** The finest of the BNO08x's usual formats. */
const Q14_PLACES = 14;
const Q14_ONE = 1 << Q14_PLACES;
export const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The four digits of each number below 10,000, as one word. */
const QUADS = new Int32Array(10_000);
for (let value = 0; value < QUADS.length; value++) {
  const first = value < 10 ? 0x303030 : (QUADS[(value / 10) | 0] as number) >>> 8;
  QUADS[value] = first | ((ZERO + (value % 10)) << 24);
}

const single = new Float32Array(1);
const singleBits = new Int32Array(single.buffer);

export function digitCount(whole: number): number {
  let count = 1;
  while (whole >= (POWERS_OF_TEN[count] as number)) count++;
  return count;
}

/** The last `count` digits, from 1 to 4, of a number below 10,000. */
function writeQuad(view: DataView, at: number, value: number, count: number): number {
  view.setInt32(at, (QUADS[value] as number) >> (32 - 8 * count), true);
  return at + count;
}

/** Exactly `count` digits, from 1 to 9, with leading zeros. */
export function writeDigits(view: DataView, at: number, whole: number, count: number): number {
  if (count <= 4) return writeQuad(view, at, whole, count);
  const high = (whole / 10_000) | 0;
  if (count === 9) view.setUint8(at++, ZERO + ((high / 10_000) | 0));
  at = writeQuad(view, at, high % 10_000, Math.min(count - 4, 4));
  return writeQuad(view, at, whole - high * 10_000, 4);
}

function withoutTrailingZeros(view: DataView, end: number): number {
  while (view.getUint8(end - 1) === ZERO) end--;
  return end;
}

/** The digits after the point of `rest` parts in `Q14_ONE`. Each binary place needs a decimal one. */
function writeQ14Fraction(view: DataView, at: number, rest: number): number {
  const end = at + Q14_PLACES - 31 + Math.clz32(rest & -rest);
  for (; at < end; at += 4, rest &= Q14_ONE - 1) {
    rest = Math.imul(rest, 10_000);
    view.setInt32(at, QUADS[rest >> Q14_PLACES] as number, true);
  }
  return end;
}

/** The digits after the point of a `size` that single precision holds, whose whole part has `wholeCount`. */
function writeBinaryFraction(view: DataView, at: number, size: number, wholeCount: number): number {
  let rest = size - Math.floor(size);
  let places = EXACT_DIGITS - wholeCount;
  for (let scaled = size * 10; scaled < 1; scaled *= 10) places++;
  for (let left = places; left > 0; left -= 4) {
    const count = Math.min(left, 4);
    rest *= POWERS_OF_TEN[count] as number;
    const digits = rest | 0;
    at = writeQuad(view, at, digits, count);
    if ((rest -= digits) === 0) return withoutTrailingZeros(view, at);
  }
  // Any spelling within half a step of double precision names this number. That step is the
  // number's own power of two, moved down by 53 places.
  single[0] = size;
  singleBits[0] = ((singleBits[0] as number) & 0x7f80_0000) - (53 << 23);
  let reach = single[0] * (POWERS_OF_TEN[places] as number);
  for (; rest >= reach && 1 - rest >= reach; reach *= 10) {
    const digit = (rest *= 10) | 0;
    view.setUint8(at++, ZERO + digit);
    rest -= digit;
  }
  const roundsUp = rest > 0.5 || (rest === 0.5 && view.getUint8(at - 1) % 2 === 1);
  if (!roundsUp) return withoutTrailingZeros(view, at);
  while (view.getUint8(at - 1) === NINE) at--;
  view.setUint8(at - 1, view.getUint8(at - 1) + 1);
  return at;
}

/** What `String(value)` gives, in at most 25 bytes. Returns -1 for a number that it does not cover. */
export function writeNumber(view: DataView, at: number, value: number): number {
  const size = Math.abs(value);
  const whole = Math.floor(size);
  if (value < 0) view.setUint8(at++, MINUS);
  if (!(size < BILLION)) {
    if (size !== whole || size > Number.MAX_SAFE_INTEGER) return -1;
    const billions = Math.floor(size / BILLION);
    at = writeDigits(view, at, billions | 0, digitCount(billions));
    return writeDigits(view, at, (size - billions * BILLION) | 0, 9);
  }
  const count = whole < 10 ? 1 : digitCount(whole);
  if (count === 1) view.setUint8(at++, ZERO + whole);
  else at = writeDigits(view, at, whole | 0, count);
  if (size === whole) return at;
  if (size < SMALLEST) return -1;
  view.setUint8(at++, POINT);
  const parts = (size - whole) * Q14_ONE;
  if (count === 1 && (parts | 0) === parts) return writeQ14Fraction(view, at, parts | 0);
  if (Math.fround(size) === size) return writeBinaryFraction(view, at, size, size < 1 ? 0 : count);
  // A time in seconds is mostly a whole number of microseconds.
  const millionths = Math.round(size * 1e6);
  if (millionths / 1e6 !== size) return -1;
  return withoutTrailingZeros(view, writeDigits(view, at, (millionths - whole * 1e6) | 0, 6));
}
