// Finds a log's header, which may take up to three rows, among the lines before its first row.

import { refuse } from "../../checks.js";
import { type Separator, SEPARATORS, splitCells } from "../csv/cells.js";
import { fieldsOf } from "../csv/records.js";
import { quoted, refuseLine } from "../csv/refusal.js";
import { countToLastText, type Header, HEADER_SEARCH_LINES } from "../csv/table.js";
import { HEADERLESS } from "./layouts.js";
import { type AxisColumn, readAxis, readTitle } from "./titles.js";
import { type Quantity, unitNamed, UNITS } from "./units.js";

export interface LogHeader extends Header {
  /** One for each column, with its group and its unit. */
  titles: string[];
  /** The lines above it. */
  preamble: string[];
  /** The cells of the row beneath it. */
  firstRow?: string[];
}

export const COLUMNS_CURE = "give the columns in order, such as --columns t,ax,ay,az,gx,gy,gz";
const SAMPLE_FIELDS = ["device", "sensor", "timeUs", "suspect", "values.x", "values.y", "values.z"];
const NUMBER = /^\s*[-−+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?\s*$/i;
const BARE_AXIS = /^\s*([wxyz])([-_ ]?axis)?\s*([([].*)?$/i;
const MOST_GROUP_ROWS = 2;
const LONGEST_QUOTED_HEADER = 160;

const countNumbers = (cells: string[]) =>
  cells.filter((cell) => cell.length < 64 && NUMBER.test(cell)).length;
const isUnit = (cell: string) =>
  Object.keys(UNITS).some((kind) => unitNamed(kind as Quantity, cell) !== undefined);

export function quoteHeader({ titles }: LogHeader): string {
  return quoted(titles.join(",").replace(/,+$/, ""), LONGEST_QUOTED_HEADER);
}

/** Puts a row of groups before the titles. A group may stand over any one of its axes. */
function underGroups(titles: string[], axes: string[], groups: string[]): string[] {
  const runs: number[][] = [];
  const seen = new Set<string>();
  axes.forEach((cell, index) => {
    const axis = BARE_AXIS.exec(cell)?.[1]?.toLowerCase() ?? "";
    // A quaternion's w may come first or last.
    const opensQuaternion = axis === "w" && Boolean(groups[index]?.trim());
    if (axis === "" || seen.has(axis) || seen.has("") || opensQuaternion) seen.clear();
    if (seen.size === 0) runs.push([]);
    seen.add(axis);
    runs.at(-1)?.push(index);
  });
  let carried = "";
  return runs.flatMap((run) => {
    const own = run.map((index) => groups[index]?.trim() ?? "").find(Boolean);
    const isVector = run.length > 1;
    const group = own ?? (isVector ? carried : "");
    carried = isVector ? group : "";
    return run.map((index) => `${group} ${titles[index]}`.trim());
  });
}

/** How many of its columns are axes, where those of a known sensor count most. */
function scoreOf(titles: string[]): number {
  const axes = titles.flatMap((title, index): AxisColumn | [] =>
    /[xyz]|\[\d/i.test(title) ? (readAxis(readTitle(title, index)) ?? []) : [],
  );
  const known = axes.filter(({ kind }) => kind !== undefined && kind !== "other").length;
  return axes.length < 2 ? 0 : Math.min(axes.length, 3) + 4 * Math.min(known, 6);
}

export class HeaderFinder {
  private readonly lines: string[] = [];
  private best: (LogHeader & { score: number }) | undefined;
  /** For messages: the first line of numbers, and the last of text before it. */
  private firstRow: { text: string; line: number; count: number } | undefined;
  private lastText: { text: string; line: number } | undefined;

  constructor(private readonly given: string[] | undefined) {}

  /** Returns the header once a line proves to be the first row. */
  offer(text: string, line: number): LogHeader | undefined {
    if (text.trim() === "") return undefined;
    const header = this.given ? this.asGiven(text, line, this.given) : this.asFound(text, line);
    if (header) return header;
    this.noteForMessages(text, line);
    this.lines.push(text);
    return undefined;
  }

  /** The header of a file that has no rows. If there is none either, it throws. */
  alone(): LogHeader {
    const { best, firstRow, lastText, given } = this;
    if (best) return best;
    if (given && firstRow) {
      const counts = `it has ${firstRow.count} numbers, but --columns names ${given.length} columns`;
      refuseLine(firstRow.line, `${quoted(firstRow.text)} does not fit: ${counts}`);
    }
    const cure = given ? "none has numbers where --columns puts them" : COLUMNS_CURE;
    if (firstRow && lastText && /\w[,;\t|].*\w[,;\t|]/.test(lastText.text.slice(0, 400))) {
      const header = quoted(lastText.text, LONGEST_QUOTED_HEADER);
      refuseLine(lastText.line, `the header ${header} names no sensor that is known: ${cure}`);
    }
    const sample = firstRow ? `, and line ${firstRow.line} is ${quoted(firstRow.text, 80)}` : "";
    return refuse(`there is no header in the first ${HEADER_SEARCH_LINES} lines${sample}: ${cure}`);
  }

  private noteForMessages(text: string, line: number): void {
    if (this.firstRow) return;
    const count = Math.max(...SEPARATORS.map((each) => countNumbers(splitCells(text, each) ?? [])));
    if (count >= 3) this.firstRow = { text, line, count };
    else this.lastText = { text, line };
  }

  private asGiven(text: string, line: number, titles: string[]): LogHeader | undefined {
    const axes = titles.flatMap((title, index) => readAxis(readTitle(title, index))?.index ?? []);
    if (axes.length === 0) refuse(`--columns names no sensor: ${COLUMNS_CURE}`);
    for (const separator of SEPARATORS) {
      const cells = splitCells(text, separator) ?? [];
      if (cells.length < titles.length) continue;
      if (countNumbers(axes.map((index) => cells[index] as string)) < Math.min(axes.length, 3))
        continue;
      const width = Math.max(countToLastText(cells), titles.length);
      return { cells: [], titles, separator, width, mostCells: cells.length, line, preamble: [] };
    }
    return undefined;
  }

  private asFound(text: string, line: number): LogHeader | undefined {
    const { best } = this;
    if (best?.separator) {
      const cells = splitCells(text, best.separator);
      if (cells === null || countNumbers(cells) >= 2) return { ...best, firstRow: cells ?? [] };
      if (this.takeUnits(cells, best)) return undefined;
    }
    const known = HEADERLESS.find(({ row }) => row.test(text));
    const implied = known && this.asGiven(text, line, known.titles);
    if (implied) return implied;
    const fields = fieldsOf(text);
    if (fields && countNumbers([...fields.values()]) >= 3) {
      const isSample =
        fields.has("sensor") && [...fields.keys()].some((name) => name.startsWith("values."));
      const titles = isSample ? SAMPLE_FIELDS : [...fields.keys()];
      const shape = { width: titles.length, mostCells: titles.length, separator: null };
      if (scoreOf(titles) > 0) return { ...shape, cells: titles, titles, line, preamble: [] };
    }
    let isTaken = false;
    for (const separator of SEPARATORS)
      isTaken = this.consider(text, line, separator, isTaken) || isTaken;
    return undefined;
  }

  private takeUnits(cells: string[], header: LogHeader): boolean {
    if (cells.filter(isUnit).length < 3 || cells.length > header.mostCells + 1) return false;
    header.titles = header.titles.map((title, index) => {
      const unit = cells[index]?.trim().replace(/^[([](.*)[)\]]$/, "$1");
      return unit ? `${title} [${unit}]` : title;
    });
    return true;
  }

  /** A later line wins a tie with an earlier one, but a later separator does not. */
  private consider(text: string, line: number, separator: Separator, mustBeat: boolean): boolean {
    // NumPy and others write the header as a comment.
    const split = (each: string) => splitCells(each.replace(/^\s*#\s/, ""), separator) ?? [];
    const cells = split(text);
    if (cells.length < 3) return false;
    let titles = cells;
    if (cells.filter((cell) => BARE_AXIS.test(cell)).length >= 3 && !cells.includes("sensor")) {
      for (const above of this.lines.slice(-MOST_GROUP_ROWS).reverse()) {
        const groups = split(above);
        if (groups.length < 2) break;
        const plain = groups.map((group, index) =>
          BARE_AXIS.test(cells[index] ?? "") && isUnit(group)
            ? `[${group.replace(/[()[\]]/g, "")}]`
            : group,
        );
        titles = underGroups(titles, cells, plain);
      }
    }
    const score = scoreOf(titles);
    if (score === 0 || score < (this.best?.score ?? 0) + Number(mustBeat)) return false;
    const shape = { width: countToLastText(titles), mostCells: cells.length, separator };
    this.best = { ...shape, cells, titles, line, preamble: this.lines, score };
    return true;
  }
}
