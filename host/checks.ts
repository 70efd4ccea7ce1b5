// What error messages are made of, on any host.

import { TickworkError } from "./errors.js";
import { Status } from "./generated/base.js";

/** `action` completes "cannot ...". */
export function failure(
  status: Status,
  action: string,
  reason: string,
  cause?: unknown,
): TickworkError {
  const options = cause === undefined ? undefined : { cause };
  return new TickworkError(status, `cannot ${action}: ${reason}`, options);
}

export function invalid(message: string): TickworkError {
  return new TickworkError(Status.InvalidArgument, message);
}

export function refuse(message: string): never {
  throw invalid(message);
}

/** Such as 0x4a. */
export function hex(value: number, digits = 2): string {
  return `0x${value.toString(16).padStart(digits, "0")}`;
}

export function checkInteger(what: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw invalid(`${what} must be a whole number from ${least} to ${most}, not ${value}`);
}
