import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";

const LONGEST_QUOTATION = 40;

export function refuseLine(line: number, message: string, status = Status.InvalidArgument): never {
  throw new TickworkError(status, `line ${line}: ${message}`);
}

/** A file's text in a message: short, and with nothing that a terminal would act on. */
export function quoted(text: string, longest = LONGEST_QUOTATION): string {
  const short = text.length > longest ? `${text.slice(0, longest)}…` : text;
  return `"${short.replaceAll("\t", " ").replace(/\p{Cc}/gu, "?")}"`;
}
