import { Status } from "./status";

/** Stops the firmware with a report that names the running task. For broken invariants only. */
export function fault(status: Status, message: string): void {
  portFault(status, message, null, 0);
  unreachable();
}

/** Stops the firmware unless a rule of the API was kept. Active in every build. */
@inline
export function requireThat(condition: bool, rule: string): void {
  if (!condition) fault(Status.Misuse, rule);
}

/** Stops the firmware if Tickwork's own state is corrupt. Active in every build. */
@inline
export function checkInvariant(holds: bool, message: string): void {
  if (!holds) fault(Status.AssertionFailed, message);
}

/** Stands in for the language's `abort`, which serves `assert`, `throw` and bounds checks. */
export function abortToFault(
  message: string | null = null,
  file: string | null = null,
  line: u32 = 0,
  _column: u32 = 0,
): void {
  const text = changetype<usize>(message) != 0 ? changetype<string>(message) : "assertion failed";
  portFault(Status.AssertionFailed, text, file, line);
  unreachable();
}

/** Stands in for the language's `seed`, so that `Math.random` is the same on every run. */
export function fixedSeed(): f64 {
  return 1;
}

/** As `checkInvariant`, for the kernel's lists. All share one message, to keep firmware small. */
@inline
export function checkList(holds: bool): void {
  if (holds) return;
  fault(Status.AssertionFailed, "corrupt task list");
  unreachable();
}
