// Times that are written as a clock, with or without a date.

const MOMENT =
  /^(?:(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})[T _,]{1,2})?(\d\d?):(\d\d?):(\d\d?)(?:([.,:])(\d{1,9}))? ?([AP]M)? ?(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?$/i;

/** As a spreadsheet shows a time, or a stopwatch. */
const WITHOUT_HOURS = /^\d\d?:\d\d[.,]\d+$/;

const withHours = (text: string) => (WITHOUT_HOURS.test(text) ? `0:${text}` : text);

export const DAY_US = 86_400e6;

export const isMoment = (text: string): boolean => MOMENT.test(withHours(text));

export class MomentReader {
  /** After a colon, Android writes 123 ms as 0123, and iOS as 1230. */
  private padsMilliseconds = false;

  /**
   * Unix time if the date starts with its year, in UTC unless it has a zone. Other dates are
   * ambiguous, and give the time of day. NaN if the text is no time.
   */
  readUs(text: string): number {
    const match = MOMENT.exec(text) ?? MOMENT.exec(withHours(text));
    if (match === null) return NaN;
    const [, year = "", month, day, hours, minutes, seconds, mark, digits = "0", half, sign] =
      match;
    if (Number(hours) > 24 || Number(minutes) > 59 || Number(seconds) > 60) return NaN;
    const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
    const zoneMinutes =
      (60 * Number(match[11] ?? 0) + Number(match[12] ?? 0)) * (sign === "-" ? -1 : 1);
    const dayMs = year.length === 4 ? Date.UTC(Number(year), Number(month) - 1, Number(day)) : 0;
    const wholeSeconds = 60 * (60 * hour + Number(minutes) - zoneMinutes) + Number(seconds);
    return dayMs * 1000 + wholeSeconds * 1e6 + this.fractionUs(digits, mark === ":");
  }

  private fractionUs(digits: string, followsColon: boolean): number {
    if (followsColon && digits.length === 4)
      this.padsMilliseconds = digits[0] === "0" && (this.padsMilliseconds || digits[3] !== "0");
    const isMilliseconds = followsColon && (digits.length <= 3 || this.padsMilliseconds);
    return isMilliseconds ? Number(digits) * 1000 : Math.round(Number(`0.${digits}`) * 1e6);
  }
}
