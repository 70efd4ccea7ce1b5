import { type ByteLine, ODD_DIGIT, notHexByte } from "./byte-line.js";
import { type HexRun, findHexRuns } from "./hex-run.js";
import { parseLead, timeDamage } from "./lead.js";
import { HEADER_BYTES, beginsAsTransfer, transferShape } from "./transfer-shape.js";

const MARKS = /^(?:@\S*?\s*[<>]|@-?[\d.]+\s|[<>]\s)\s*/;
const XXD_ROW = /^[0-9a-f]{8}: ((?:[0-9a-f]{2,4} ){1,64}) /i;
const HEXDUMP_ROW = /^[0-9a-f]{8} {2}([0-9a-f ]{50})\|.*\|$/i;
/** Its time and its address would pass for bytes. */
const ESP_IDF_ROW =
  /^[EWIDV] \([\d:.]+\) ([^:]{1,40}): (?:0x[0-9a-f]{8} +)?((?:[0-9a-f]{2} {0,2}){1,16}) *(?:\|.{0,16}\|)?$/i;
const CLOSERS = /^[\s,;'"\])}]*/;
const REMARK = /^(?:$|[#([|]|\/[/*]|\w+[:=])/;

/** Finds hex bytes on a line, however they are separated and whatever stands around them. */
export function parseHexLine(wholeText: string, line: number): ByteLine | null {
  const logged = ESP_IDF_ROW.exec(wholeText);
  if (logged) {
    const item = parseHexLine(logged[2] as string, line);
    return item && { ...item, ...parseLead(logged[1] as string) };
  }
  const text = (XXD_ROW.exec(wholeText) ?? HEXDUMP_ROW.exec(wholeText))?.[1] ?? wholeText;
  const marks = MARKS.exec(text)?.[0] ?? "";
  const body = text.slice(marks.length).trimEnd();
  const run = chooseRun(body, marks !== "");
  if (run === null) return null;

  const bytes = Uint8Array.from(run.values);
  const notation = run.notation;
  const before = body.slice(0, run.start);
  const after = body.slice(run.end).replace(CLOSERS, "");
  if (isHeaderEcho(before, bytes)) return null;

  const lead = parseLead(/^[[({'"\s]*$/.test(before) ? marks : marks + before);
  // A prompt or a comparison can open as a marked line does: `> add 5`, `< 10 ms`.
  lead.marked &&= lead.timeUs !== null || resemblesBytes(run, after);

  let damage = run.hasLostDigit ? ODD_DIGIT : timeDamage(marks + before, lead);
  if (!REMARK.test(after) && (lead.marked || transferShape(bytes) !== "whole")) {
    damage = /^(?:[0-9a-f]{2})*[0-9a-f]\b/i.test(after) ? ODD_DIGIT : notHexByte(after);
  }
  if (marks !== "" && before !== "" && !lead.marked && opensWithDamage(body, run)) {
    return { ...parseLead(marks), bytes, notation, line, damage: notHexByte(before) };
  }
  return { ...lead, bytes, notation, line, damage };
}

/** Prefers the first run that begins as a transfer, and then the longest. */
function chooseRun(body: string, afterMarks: boolean): HexRun | null {
  let longest: HexRun | null = null;
  for (const run of findHexRuns(body)) {
    if (afterMarks && run.start === 0 && body[run.end] !== ":") return run;
    if (beginsAsTransfer(run.values)) return run;
    if (longest === null || run.values.length >= longest.values.length) longest = run;
  }
  return longest;
}

function resemblesBytes(run: HexRun, after: string): boolean {
  if (run.notation === "spaced" || run.notation === "prefixed") return true;
  if (run.notation === "single") return after === "" || [...findHexRuns(after)].some(isLong);
  if (run.notation === "packed") return after === "" && isLong(run);
  return beginsAsTransfer(run.values);
}

/** Whether the first byte after the marks is the damaged one, as in `< 1z 00 03 00 fb`. */
function opensWithDamage(body: string, run: HexRun): boolean {
  const afterOneWord = /^\S{1,4}\s+$/.test(body.slice(0, run.start));
  return afterOneWord && isLong(run) && transferShape(run.values) === "none";
}

function isLong(run: HexRun): boolean {
  return run.values.length >= HEADER_BYTES;
}

/** Adafruit's SPI driver prints each header as `['0x14', ...]`, then again within its packet. */
function isHeaderEcho(before: string, bytes: Uint8Array): boolean {
  return before === "['" && bytes.length === HEADER_BYTES;
}
