import type { OpenOptions } from "./device.js";
import type { Clock } from "../time/clock.js";
import { RealClock } from "../time/real-clock.js";

/** Wires a device and starts it, so that closing it also frees its bus and lines. */
export async function openWired<Wiring, Opened>(
  options: OpenOptions,
  wire: (clock: Clock) => Promise<{ wiring: Wiring; close(): Promise<void> }>,
  open: (wiring: Wiring, options: OpenOptions) => Promise<Opened>,
): Promise<Opened> {
  const clock = options.clock ?? new RealClock();
  let wired;
  try {
    options.signal?.throwIfAborted();
    wired = await wire(clock);
  } catch (error) {
    await options.onClose?.();
    throw error;
  }
  const onClose = async () => {
    await wired.close();
    await options.onClose?.();
  };
  return open(wired.wiring, { ...options, clock, onClose });
}
