/** The buffer and priority of a `SensorService`, and whether it uses a raw chip's FIFO. */
export class SensorServiceOptions {
  /** How many samples wait to be read. Beyond that the oldest are dropped, and counted. */
  eventCapacity: i32 = 128;
  /** The priority of the tasks that serve the device. */
  priority: i32 = 28;
  /** Without its FIFO a raw chip needs fewer transfers, but cannot batch, and a late read loses. */
  usesFifo: bool = true;
}
