// Tells a bug in a simulated model from a failure of the device that it stands for. A model fails
// on purpose by throwing a `TickworkError`. Anything else must not pass for a fault of the bus.

import { messageOf, TickworkError } from "../errors.js";
import { Status } from "../generated/base.js";

/** A simulated model has thrown by mistake. `cause` is what it threw. It stops the firmware. */
export class ModelError extends TickworkError {
  override name = "ModelError";

  constructor(model: string, cause: unknown) {
    const kind = cause instanceof Error ? `${cause.name}: ` : "";
    const place = cause instanceof Error ? firstPlaceIn(cause) : "";
    super(Status.Aborted, `${model} has thrown ${kind}${messageOf(cause)}${place}`, { cause });
  }
}

function firstPlaceIn({ stack = "" }: Error): string {
  const [, place] = /^\s+at .*?([^/\\ (]+\.[cm]?[jt]s:\d+):\d+\)?$/m.exec(stack) ?? [];
  return place === undefined ? "" : ` (${place})`;
}

/** A model may import another copy of Tickwork than the one that runs it, as under the command. */
function explain(model: string, error: unknown): TickworkError {
  if (error instanceof TickworkError) return error;
  const { name, status, message, cause } = Object(error) as TickworkError;
  if (name === "TickworkError") return new TickworkError(status, message, { cause: error });
  return new ModelError(model, name === "ModelError" ? cause : error);
}

/** Calls a model's own code. `model` says what it is, for the message. */
export function callModel<Result>(model: string, call: () => Result): Result {
  const blame = (error: unknown): never => {
    throw explain(model, error);
  };
  try {
    const result = call();
    return result instanceof Promise ? (result.catch(blame) as Result) : result;
  } catch (error) {
    return blame(error);
  }
}

/** The same part, each of whose methods is called as a model's. */
export function asModel<Part extends object>(model: string, part: Part): Part {
  return new Proxy(Object.create(part) as Part, {
    get(_, key) {
      const member: unknown = Reflect.get(part, key);
      if (typeof member !== "function") return member;
      return (...values: unknown[]) =>
        callModel<unknown>(model, () => Reflect.apply(member, part, values));
    },
  });
}

/** Nobody throws these to make a device fail. */
const MISTAKES = ["TypeError", "ReferenceError", "RangeError", "SyntaxError", "AssertionError"];
/** What an engine says when the host calls a callback that the table lacks. No model has run. */
const MISSING_CALLBACK = /\b(callbacks|files)\.\w+ is not a function/;

/**
 * The error that should end the run, if what a board's callback threw is a model's bug. With
 * `isUnattended` nothing else would tell of it, and a plain callback counts as a model too.
 */
export function modelErrorIn(
  thrown: unknown,
  deviceName: string,
  isUnattended: boolean,
): ModelError | undefined {
  if (thrown instanceof ModelError) return thrown;
  if (!isUnattended || !(thrown instanceof Error)) return undefined;
  const isMistake = MISTAKES.includes(thrown.name) && !MISSING_CALLBACK.test(thrown.message);
  return isMistake ? new ModelError(`the device "${deviceName}"`, thrown) : undefined;
}
