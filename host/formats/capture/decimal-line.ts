import type { ByteLine } from "./byte-line.js";
import { parseLead } from "./lead.js";
import { beginsAsTransfer, declaredLength, HEADER_BYTES, transferShape } from "./transfer-shape.js";

const LIST = /^(?:0|[1-9]\d{0,2})(?:(?:, ?| {1,3}|\t)(?:0|[1-9]\d{0,2})){3,}[\s,;)\]}]*$/;
const LONGEST_LINE = 16_384;

/**
 * Reads bytes that are printed in decimal. Any row of small numbers looks like that, so the first
 * must be exactly one transfer, with a number of three digits.
 */
export class DecimalLineParser {
  private label: string | undefined;

  parse(text: string, line: number): ByteLine | null {
    const list =
      text.length > LONGEST_LINE || !/\d[\s,;)\]}]{0,4}$/.test(text.slice(-5))
        ? null
        : trailingList(text);
    if (list === null) return null;
    const values = (list[0].match(/\d+/g) ?? []).map(Number);
    if (values.some((value) => value > 0xff)) return null;
    const lead = parseLead(text.slice(0, list.index).replace(/[[({]\s*$/, ""));
    const isProof =
      beginsAsTransfer(values) &&
      transferShape(values) === "whole" &&
      values.some((value) => value > 99);
    const isLikeEarlier = lead.label === this.label && transferShape(values) !== "none";
    if (!isProof && !isLikeEarlier) return null;
    if (!lead.fromHost) this.label = lead.label;
    const length = values.length === HEADER_BYTES ? HEADER_BYTES : declaredLength(values);
    return {
      ...lead,
      bytes: Uint8Array.from(values.slice(0, length)),
      notation: "decimal",
      line,
      damage: null,
    };
  }
}

function trailingList(text: string): { 0: string; index: number } | null {
  let start = text.length;
  while (start > 0 && /[\d\s,;)\]}]/.test(text.charAt(start - 1))) start--;
  // The digits of a word, such as `rx2`, are not part of the list.
  while (/\w/.test(text.charAt(start - 1)) && /\d/.test(text.charAt(start))) start++;
  const rest = text.slice(start);
  const index = Math.max(0, rest.search(/\d/));
  return LIST.test(rest.slice(index)) ? { 0: rest.slice(index), index: start + index } : null;
}
