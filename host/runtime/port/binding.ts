import type { Answer, Unsubscribe } from "../../board/board.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import type { Clock } from "../../time/clock.js";
import type { Core } from "../core.js";
import type { Scheduler } from "../scheduler.js";
import type { Imports } from "../wasm-module.js";
import { badReply, isPromise } from "./answers.js";
import type { Destination, Device } from "./requests.js";
import type { SafeState, SafeWrite } from "./safe-state.js";

/** What the imports of one kind of device have to work with. */
export interface Port {
  readonly clock: Clock;
  readonly core: () => Core;
  readonly scheduler: Scheduler;
  readonly safeState: SafeState;
  device<Callbacks extends object>(handle: number): Device<Callbacks>;
  /** Calls `ask`, and returns what the import should. The bytes that it gives go to `destination`. */
  request(
    task: number,
    device: Device,
    ask: () => Answer<unknown>,
    destination?: Destination,
  ): number;
  /** Passes an error on to the host, and returns the firmware's status for it. */
  report(device: Device, error: unknown): Status;
  /** Calls a callback for which firmware does not wait. Only the host hears if it fails. */
  tell(device: Device, call: () => unknown): void;
  /** A copy of the core's bytes. */
  copy(address: number, count: number): Uint8Array;
}

/** Joins one file of assembly/ports/host/devices to its table of callbacks. */
export interface Binding {
  imports(port: Port): Imports;
  /** Has the device's events raise the interrupt `source`. Returns what its callback returned. */
  subscribe?(port: Port, device: Device, subscription: Subscription): Unsubscribe;
  /** Says how an output is given a safe value. Throws if it cannot be. */
  safeWrite?(device: Device, channel: number, value: number): SafeWrite;
}

export interface Subscription {
  readonly source: number;
  /** Events that come after this is cleared are ignored. */
  isActive: boolean;
  /** For the binding to set, if it has anything to undo. */
  onEnd?: () => void;
}

/** The time that a device gave an event, or now. */
export function eventTime(port: Port, device: Device, timeUs: unknown): number {
  if (Number.isFinite(timeUs)) return timeUs as number;
  if (timeUs !== undefined) port.report(device, badReply(device, timeUs, "a time"));
  return port.clock.nowUs();
}

/** One of the numbers that describe a device. Firmware cannot start without them. */
export function numberOf<Callbacks extends object>(
  device: Device<Callbacks>,
  property: keyof Callbacks & string,
): number {
  const value = device.callbacks[property];
  if (typeof value === "number" && value >= 0) return value;
  throw badReply(device, value, `a number for ${property}`);
}

/** For a callback that a device leaves out. */
export function lacks(device: Device, ability: string): never {
  throw new TickworkError(Status.Unsupported, `"${device.name}" cannot be ${ability}`);
}

/** Converts an answer without making a prompt one wait for a promise. */
export function mapAnswer<T, U>(answer: Answer<T>, convert: (value: T) => U): Answer<U> {
  return isPromise(answer) ? Promise.resolve(answer).then(convert) : convert(answer);
}
