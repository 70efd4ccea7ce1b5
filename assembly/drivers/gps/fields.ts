export const DAY_MS: f64 = 86_400_000;

const COMMA = 0x2c;
const POINT = 0x2e;
const MINUS = 0x2d;
const PLUS = 0x2b;
const SPACE = 0x20;
/** More than the longest sentence that is decoded has. */
const MOST_FIELDS = 24;

/**
 * The fields of a sentence, of which number 0 is the address. One that is empty or absent reads as
 * NaN. So does one that is impossible, and that also sets `isBad`.
 */
export class Fields {
  count: i32 = 0;
  isBad: bool = false;
  private ends: StaticArray<u8> = new StaticArray<u8>(MOST_FIELDS);

  constructor(private body: StaticArray<u8>) {}

  split(length: i32): void {
    this.count = 0;
    this.isBad = false;
    for (let at = 0; at <= length && this.count < MOST_FIELDS; at++)
      if (at == length || this.body[at] == COMMA) this.ends[this.count++] = <u8>at;
  }

  width(index: i32): i32 {
    return index < this.count ? <i32>this.ends[index] - this.start(index) : 0;
  }

  is(index: i32, letter: string): bool {
    return this.width(index) == 1 && this.countOf(index, letter) == 1;
  }

  countOf(index: i32, letter: string): i32 {
    let count = 0;
    for (let offset = this.width(index) - 1; offset >= 0; offset--)
      if (<i32>this.body[this.start(index) + offset] == letter.charCodeAt(0)) count++;
    return count;
  }

  number(index: i32, least: f64, most: f64): f64 {
    if (index >= this.count) return NaN;
    const end = <i32>this.ends[index];
    let at = this.start(index);
    while (at < end && this.body[at] == SPACE) at++;
    if (at == end) return NaN;
    const isNegative = this.body[at] == MINUS;
    if (isNegative || this.body[at] == PLUS) at++;
    let digits = 0;
    let value: f64 = 0;
    let scale: f64 = 1;
    for (let isFraction = false; at < end; at++) {
      const code = <i32>this.body[at];
      if (code == POINT && !isFraction) {
        isFraction = true;
        continue;
      }
      if (<u32>(code - 0x30) > 9) return this.refuse();
      value = value * 10 + <f64>(code - 0x30);
      if (isFraction) scale *= 10;
      digits++;
    }
    value = (isNegative ? 0 - value : value) / scale;
    return digits > 0 && value >= least && value <= most ? value : this.refuse();
  }

  whole(index: i32, most: f64): f64 {
    return this.countOf(index, ".") > 0 ? this.refuse() : this.number(index, 0, most);
  }

  /** Degrees from `dddmm.mmm`, with the hemisphere in the next field. */
  angle(index: i32, mostDegrees: f64, positive: string, negative: string): f64 {
    const written = this.number(index, 0, 100 * mostDegrees);
    if (isNaN(written)) return NaN;
    const degrees = floor(written / 100);
    const minutes = written - 100 * degrees;
    // A receiver may round 59.99996 up without carrying.
    if (minutes > 60) return this.refuse();
    if (this.is(index + 1, positive)) return degrees + minutes / 60;
    return this.is(index + 1, negative) ? 0 - degrees - minutes / 60 : this.refuse();
  }

  /** From `hhmmss.sss`. The second may be a leap second. */
  timeOfDayMs(index: i32): f64 {
    const written = this.number(index, 0, 235961);
    if (isNaN(written)) return NaN;
    const hours = floor(written / 10000);
    const minutes = floor(written / 100) - 100 * hours;
    const seconds = written - 10000 * hours - 100 * minutes;
    if (this.width(index) < 6 || minutes >= 60 || seconds >= 61) return this.refuse();
    return (hours * 60 + minutes) * 60_000 + nearest(seconds * 1000);
  }

  /** When a day began, since 1970. A receiver that does not know the date may send zeros. */
  midnightMs(year: f64, month: f64, day: f64): f64 {
    if (isNaN(year + month + day) || month + day == 0) return NaN;
    const days = daysBefore(<i32>year, <i32>month) + <i32>day - 1;
    if (month < 1 || month > 12 || day < 1 || days >= daysBefore(<i32>year, <i32>month + 1))
      return this.refuse();
    return days > 0 ? <f64>days * DAY_MS : NaN;
  }

  start(index: i32): i32 {
    return index == 0 ? 0 : <i32>this.ends[index - 1] + 1;
  }

  private refuse(): f64 {
    this.isBad = true;
    return NaN;
  }
}

/** From 1970 to the first of a month. Years are counted from March, which puts the leap day last. */
function daysBefore(year: i32, month: i32): i32 {
  const years = month < 3 ? year - 1 : year;
  const months = month < 3 ? month + 9 : month - 3;
  return 365 * years + years / 4 - years / 100 + years / 400 + (153 * months + 2) / 5 - 719_468;
}
