export const DRIVER_STACK_BYTES = 1024;

/** The driver's buffer and priority, for `openBno08x` and `openBno08xRvc`. */
export class Bno08xOptions {
  /** How many samples wait to be read. Beyond that the oldest are dropped, and counted. */
  sampleCapacity: i32 = 64;
  /** The priority of the driver's tasks. The hub suffers if it is not served promptly. */
  priority: i32 = 28;
}
