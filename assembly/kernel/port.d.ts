// What the kernel needs from a port. Bound at link time: each port defines these as globals.

/** Defined by the build, or not at all. */
declare const TICKWORK_STACK_BYTES: i32;

/** Monotonic microseconds. Never called in virtual time, which moves only between slices. */
declare function portNowUs(): i64;

/** Writes one line to the console. */
declare function portPrint(line: string): void;

/** Takes one event of a trace. Called only while tracing is on. */
declare function portTrace(kind: i32, subject: usize, value: i32, timeUs: i64): void;

/** How long to hold the running task up at a preemption point. A port need not define it. */
declare function portDelayUs(point: i32, nextDeadlineUs: i64): i64;

/** Shows the host the count of the watchdogs that are being fed, so that it can feed its own. */
declare function portShowWatchdogs(countAt: usize): void;
