import type { Separator } from "./cells.js";
import { quoted, refuseLine } from "./refusal.js";
import type { Row } from "./row.js";

const WITH_POINT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const MISSING = /^(?:[+-]?nan|#?n\/?a|null|none)$/i;
/** As much like a whole number with a thousands separator as like a fraction. */
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^[+-]?\d{1,3}(?:[.,'’\s]\d{3})+(?:[.,]\d+)?$/;
const MARK_NAMES = { ".": "point", ",": "comma" } as const;

interface Sighting {
  mark: keyof typeof MARK_NAMES;
  text: string;
  line: number;
}

/** Reads the numbers of one file, which may have decimal points or decimal commas but not both. */
export class NumberReader {
  private first: Sighting | undefined;
  private isMarkCertain = false;

  /** Whether it is certain that the mark is a point. */
  private hasPoints = false;

  constructor(
    private readonly separator: Separator,
    /** Hears of a cell that is no number. A fault that would recur throughout the file is thrown. */
    private readonly onBadCell: (message: string) => void,
  ) {}

  /** Null for an empty cell, and NaN for a bad one or one that says that it has no value. */
  read(row: Row, column: { index: number; title: string }, isExact: boolean): number | null {
    const plain = row.plainNumber(column.index, this.hasPoints, isExact);
    return Number.isNaN(plain)
      ? this.readText(row.text(column.index), column.title, row.line)
      : plain;
  }

  private readText(cell: string, column: string, line: number): number | null {
    if (this.hasPoints && WITH_POINT.test(cell)) {
      const value = Number(cell);
      if (Number.isFinite(value)) return value;
    }
    const text = cell.replaceAll("−", "-");
    if (text === "") return null;
    if (MISSING.test(text)) return NaN;
    const withPoint = text.replace(",", ".");
    const value = WITH_POINT.test(withPoint) ? Number(withPoint) : NaN;
    if (!Number.isFinite(value)) {
      const message = `${column} is ${quoted(text)}, which is not a number`;
      // `1.234.567` is also what two cells look like when the comma between them is lost.
      if (GROUPED.test(text) && /[,'’\s]/.test(text))
        refuseLine(line, `${message}: save the file without thousands separators`);
      this.onBadCell(message);
      return NaN;
    }
    if (withPoint.includes("."))
      this.noteMark({ mark: withPoint === text ? "." : ",", text, line });
    return value;
  }

  /** Refuses if every mark so far might as well be a thousands separator. */
  requireCertainty(): void {
    if (this.first === undefined || this.isMarkCertain) return;
    const { text, line } = this.first;
    const cure =
      "save the file with decimal points, commas between cells and no thousands separators";
    refuseLine(line, `${quoted(text)} could be a fraction or thousands: ${cure}`);
  }

  private noteMark(sighting: Sighting): void {
    const first = (this.first ??= sighting);
    const { mark, text, line } = sighting;
    if (mark !== first.mark) {
      refuseLine(
        line,
        `${quoted(text)} has a ${MARK_NAMES[mark]}, but ${quoted(first.text)} on line ${first.line} ` +
          `has a ${MARK_NAMES[first.mark]}: use one decimal mark, and no thousands separators`,
      );
    }
    this.isMarkCertain ||= (mark === "." && this.separator === ",") || !AMBIGUOUS.test(text);
    this.hasPoints = this.isMarkCertain && mark === ".";
  }
}
