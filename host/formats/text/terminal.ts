/* eslint-disable no-control-regex -- Control characters are what this file removes. */

const ESCAPE_SEQUENCE = /\x1b(?:\[[0-?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)|\([A-Z])/;
const INVISIBLE = /[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff]/;
const UNPRINTED = new RegExp(`${ESCAPE_SEQUENCE.source}|${INVISIBLE.source}`, "g");

const DATE = String.raw`(?:\d{4}[-/.]\d\d[-/.]\d\d|\d\d?[-/.]\d\d?[-/.]\d{4})[T _,]{1,2}`;
const CLOCK = String.raw`\d\d?:\d\d:\d\d(?:[.,]\d{1,9}|:\d{3})?`;
const MOMENT = String.raw`(?:${DATE})?${CLOCK}(?:Z| ?[+-]\d\d:?\d\d| ?[AP]M)?`;
const BRACKETED = String.raw`[[(]\s*(?:${MOMENT}|\+?\d+\.\d+)\s*[\])]`;
// The look-ahead keeps hex such as `05:00:01:00:01` from being taken for a time.
const TIME_PREFIX = new RegExp(
  String.raw`^(?:${BRACKETED}|${MOMENT}(?=\s|$|->|:\s))(?:\s*(?:->|[-:|](?=\s)))?\s*`,
  "i",
);
const PLATFORMIO_PREFIX = /^\d\d:\d\d:\d\d\.\d{3}\s+>\s*/;
const CLOCK_BEFORE_MARK = /^\d\d:\d\d:\d\d\.\d{3}\s+[<@]/;

/** Removes what a terminal adds to the lines of one log: colours, control codes and its own clock. */
export class TerminalCleaner {
  /** A log that puts `<` straight after the clock means its `>` too, unlike PlatformIO's. */
  private marksFollowClock = false;

  clean(line: string): string {
    const text = line.replace(UNPRINTED, "").trim();
    this.marksFollowClock ||= CLOCK_BEFORE_MARK.test(text);
    const prefix =
      (this.marksFollowClock ? null : PLATFORMIO_PREFIX.exec(text)) ?? TIME_PREFIX.exec(text);
    return prefix === null ? text : text.slice(prefix[0].length);
  }
}

const MARKED_PREFIX = new RegExp(
  String.raw`^ *(?:[[(] *(${MOMENT}|\+?\d+\.\d+) *[\])] ?(?:-> ?)?|(${MOMENT}) *-?> ?)`,
  "i",
);
const BARE_PREFIX = new RegExp(String.raw`^(${MOMENT}):?[ \t]`, "i");
const ESCAPES = new RegExp(ESCAPE_SEQUENCE.source, "g");
const SEVERAL_NAMES = /^\D*[,;\t]\D*[,;\t]\D*$/;

/** The same for a table, whose own first column may be a clock, and whose tabs matter. */
export class TerminalPrefix {
  /** Whether the first row had a prefix or colours. Until `settle`, the latest line. */
  isPresent = false;
  /** From the latest line. */
  clock: string | undefined;
  private isSettled = false;
  /** Only a clock before a row of names shows that one with no mark is the terminal's. */
  private isBare = false;

  remove(line: string): string {
    const text = line.replace(ESCAPES, "");
    const bare = BARE_PREFIX.exec(text);
    if (!this.isSettled && bare && SEVERAL_NAMES.test(text.slice(bare[0].length, 80)))
      this.isBare = true;
    const prefix = MARKED_PREFIX.exec(text) ?? (this.isBare ? bare : null);
    this.clock = prefix?.[1] ?? prefix?.[2];
    const rest = text.slice(prefix?.[0].length ?? 0);
    if (!this.isSettled) this.isPresent = rest !== line;
    return rest;
  }

  settle(): void {
    this.isSettled = true;
  }
}
