// What firmware asks of its host; devices/ adds the imports of each kind of device. Times are microseconds in a 64-bit float, which is exact for
// 285 years and costs a JavaScript host nothing to pass.
//
// A request takes the calling task first, or 0 where the caller cannot wait. It returns a status,
// or `REQUEST_PENDING`: the host then calls `tickwork_complete` with that task, and the task
// collects the result with `request_finish`. The host writes to memory only inside these calls.

import { DeviceKind } from "../device-kind";

/** @shared */
export const REQUEST_PENDING: i32 = 0xff;

/**
 * Added to a request's result when it has caused an interrupt that the host is holding.
 * @shared
 */
export const INTERRUPTS_WAITING: i32 = 0x100;


@external("tickwork", "now")
export declare function hostNow(): f64;


@external("tickwork", "print")
export declare function hostPrint(line: string): void;


@external("tickwork", "trace")
export declare function hostTrace(kind: i32, subject: usize, value: i32, timeUs: f64): void;


@external("tickwork", "setting_number")
export declare function hostSettingNumber(name: string, fallback: f64): f64;

/** Writes up to `capacity` UTF-16 units. Returns the whole length, or -1 if it is not set. */
@external("tickwork", "setting_text")
export declare function hostSettingText(name: string, to: usize, capacity: i32): i32;

/** Offers a queue or semaphore to host tasks. `itemType` is empty for a semaphore. */
@external("tickwork", "share")
export declare function hostShare(
  name: string,
  object: usize,
  itemType: string,
  itemBytes: i32,
): void;

/** Returns a handle, or -1 if the board has no such device. */
@external("tickwork", "open")
export declare function hostOpen(kind: DeviceKind, name: string): i32;

/** As `setting_text`, for the name of the board's device number `index` of a kind. 0 beyond the last. */
@external("tickwork", "device_name")
export declare function hostDeviceName(kind: DeviceKind, index: i32, to: usize, capacity: i32): i32;

/** Asks for a device's events, such as a pin's edges, as calls of `tickwork_interrupt` with `source`. */
@external("tickwork", "watch")
export declare function hostWatch(handle: i32, source: usize): i32;

/** Declares what an output is given when the run ends: a level, a duty or a count. */
@external("tickwork", "safe_value")
export declare function hostSafeValue(handle: i32, channel: i32, value: f64): i32;

/** Shows the host an `i32`, which counts the watchdogs that are being fed. */
@external("tickwork", "watchdogs")
export declare function hostWatchdogs(countAt: usize): void;

/** Only after `tickwork_explore`. Returns for how many microseconds the running task is held up. */
@external("tickwork", "delay")
export declare function hostDelay(point: i32, nextDeadlineUs: f64): i32;

/** Returns the status of the task's request, or `REQUEST_PENDING` and abandons it. */
@external("tickwork", "request_finish")
export declare function hostRequestFinish(task: usize): i32;
