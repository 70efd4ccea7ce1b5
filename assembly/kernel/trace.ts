import { now, seenUs } from "./processor";

/**
 * The events of a trace, and what each has as its subject and value.
 * @shared
 */
export enum TraceKind {
  /** A task, or 0 for none, gets the processor. */
  Run,
  /** The running task begins to wait. The subject is a `KernelObject`, and the value its timeout or 0. */
  Wait,
  /** A task becomes ready. */
  Wake,
  /** An interrupt, a `KernelObject`, is served. */
  Interrupt,
  /** The running task starts a transfer of `value` bytes on the bus that the subject names. */
  TransferBegin,
  /** That transfer ends with the status `value`. */
  TransferEnd,
  /** Firmware marks this moment with a string and a number. */
  Mark,
  /** A watchdog is fed, with `value` microseconds to spare. */
  Feed,
}

export let tracing = false;

export function setTracing(on: bool): void {
  tracing = on;
}

/** Records an event at the time last seen, which is fresh wherever the scheduler has just acted. */
@inline
export function trace<T>(kind: TraceKind, subject: T, value: i32 = 0): void {
  if (tracing) portTrace(kind, changetype<usize>(subject), value, seenUs);
}


@inline
export function traceNow<T>(kind: TraceKind, subject: T, value: i32 = 0): void {
  if (tracing) portTrace(kind, changetype<usize>(subject), value, now());
}

/** Puts a labelled mark on the trace, if one is being taken. */
export function mark(label: string, value: i32 = 0): void {
  traceNow(TraceKind.Mark, label, value);
}
