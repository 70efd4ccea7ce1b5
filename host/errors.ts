import { Status, STATUS_TEXT } from "./generated/base.js";

/** A status's own sentence, in the form that follows a colon. */
export function describeStatus(status: Status): string {
  const sentence = STATUS_TEXT[status] ?? `Unknown status ${status}.`;
  return sentence.charAt(0).toLowerCase() + sentence.slice(1, -1);
}

/** Every failure that Tickwork reports. A bus callback throws one to give the core its status. */
export class TickworkError extends Error {
  override name = "TickworkError";

  constructor(
    readonly status: Status,
    message: string = describeStatus(status),
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** The firmware has stopped for good: a deadlock, a trap, a failed assertion and the like. */
export class FirmwareFault extends TickworkError {
  override name = "FirmwareFault";

  constructor(
    status: Status,
    detail: string,
    /** The task that was running, if one was. */
    readonly task: string | null,
    options?: ErrorOptions,
  ) {
    super(status, task === null ? detail : `task "${task}": ${detail}`, options);
  }
}

/** Anything can be thrown, even a value that refuses to become a string. */
export function messageOf(error: unknown): string {
  try {
    return String(error instanceof Error ? error.message : error);
  } catch {
    return "a value with no message was thrown";
  }
}
