import { getSystemErrorName } from "node:util";
import { failure } from "../../checks.js";
import { messageOf, TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";

/** What the kernel's errors mean on one kind of bus. */
export type Meanings = Partial<Record<string, readonly [status: Status, reason: string]>>;

const ON_ANY_BUS: Meanings = {
  ENODEV: [Status.Disconnected, "the adapter is gone; plug it in again"],
  ESHUTDOWN: [Status.Disconnected, "the adapter is gone or suspended; plug it in again"],
  ETIMEDOUT: [Status.BusTimeout, "the transfer did not finish in time"],
  EMSGSIZE: [Status.TooLarge, "the transfer is too long for the adapter"],
  ENOTSUP: [Status.Unsupported, "the adapter cannot do this"],
};

/** Such as `ENXIO`. It goes by the number, whose sign varies, since add-ons lack some names. */
export function errorName(error: unknown): string {
  const errno = (error as NodeJS.ErrnoException | undefined)?.errno;
  return errno ? getSystemErrorName(-Math.abs(errno)) : "";
}

export function fromKernel(error: unknown, action: string, meanings: Meanings = {}): TickworkError {
  if (error instanceof TickworkError) return error;
  const name = errorName(error);
  const meaning = meanings[name] ?? ON_ANY_BUS[name];
  if (meaning === undefined) return failure(Status.BusFault, action, messageOf(error), error);
  return failure(meaning[0], action, `${meaning[1]} (${name})`, error);
}
