// Nearly every sample of one sensor prints as the same text around different numbers, so that text
// is made once.

import type { Sample } from "../../../host/index.js";
import { Phrase, type TextBuffer } from "./text-buffer.js";

/** Stands for a number while a line is taken apart. It is spelt the same in every format. */
const MARK = 987_654_321;
const [NULL, NOTHING] = [new Phrase("null"), new Phrase("")];

export class LineForm {
  private constructor(
    /** Before the time, the sequence, the accuracy and each value, and after the last. */
    private readonly phrases: Phrase[],
    private readonly isJson: boolean,
  ) {}

  /** Null unless `lineOf` prints each of the sample's numbers once, in their own order. */
  static of(sample: Sample, isJson: boolean, lineOf: (sample: Sample) => string): LineForm | null {
    const names = Object.keys(sample.values);
    if (Object.values(sample.values).some((value) => typeof value !== "number")) return null;
    const values = Object.fromEntries(names.map((name, index) => [name, MARK + 3 + index]));
    const marked = { ...sample, timeUs: MARK, sequence: MARK + 1, accuracy: MARK + 2, values };
    let rest = lineOf(marked as Sample);
    const phrases: Phrase[] = [];
    for (let index = 0; index < 3 + names.length; index++) {
      const [before = "", after] = rest.split(String(MARK + index));
      if (after === undefined) return null;
      phrases.push(new Phrase(before));
      rest = after;
    }
    return new LineForm([...phrases, new Phrase(rest)], isJson);
  }

  /** For a sample with the sensor and report of the one that it was made from, and nothing more. */
  add(text: TextBuffer, sample: Sample): void {
    const values = sample.values as Record<string, number>;
    this.addNumber(text, 0, sample.timeUs);
    this.addNumber(text, 1, sample.sequence);
    this.addNumber(text, 2, sample.accuracy);
    let index = 3;
    for (const name in values) this.addNumber(text, index++, values[name] as number);
    text.phrase(this.phrases[index] as Phrase);
  }

  private addNumber(text: TextBuffer, index: number, value: number | null): void {
    text.phrase(this.phrases[index] as Phrase);
    if (value !== null && (!this.isJson || Number.isFinite(value))) text.number(value);
    else text.phrase(this.isJson ? NULL : NOTHING);
  }
}
