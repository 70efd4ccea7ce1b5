// Moves a port's bytes. Except on Windows it goes to the descriptor itself: the package's `read`
// spins on a terminal that has hung up, and its `write` stops the reading while it waits for room.

import { readSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { errorName } from "../system/errors.js";
import type { Port, WindowsPort } from "./port.js";

/** As much as a terminal's own buffer holds. */
const READ_BYTES = 4096;
const FULL_PAUSE_MS = 1;

const mustWait = (error: unknown) => ["EAGAIN", "EINTR"].includes(errorName(error));

export interface Receiving {
  pause(isPaused: boolean): void;
}

/** Passes on what arrives until the port is closed, or calls `onLost` once if it fails first. */
export function receive(
  port: Port,
  onData: (bytes: Uint8Array) => void,
  onLost: () => void,
): Receiving {
  const buffer = Buffer.alloc(READ_BYTES);
  // The poller calls from outside Node's callback scope, where promises would not move on.
  const soon = (step: () => void) => void setImmediate(() => port.isOpen && step());

  let isPaused = false;
  let isParked = false;

  function wait(): void {
    isParked = isPaused;
    if (isParked) return;
    if (port.poller) return port.poller.once("readable", (error) => soon(error ? onLost : read));
    (port as WindowsPort).read(buffer, 0, READ_BYTES).then(
      ({ bytesRead }) => soon(() => deliver(bytesRead)),
      () => soon(onLost),
    );
  }

  function read(): void {
    let count;
    try {
      count = port.readNow?.(buffer) ?? readSync(port.fd, buffer);
    } catch (error) {
      return mustWait(error) ? wait() : onLost();
    }
    return count === 0 ? onLost() : deliver(count);
  }

  function deliver(count: number): void {
    const bytes = new Uint8Array(buffer.subarray(0, count));
    wait();
    if (count > 0) onData(bytes);
  }

  wait();
  return {
    pause(pauses) {
      isPaused = pauses;
      if (isParked && port.isOpen) wait();
    },
  };
}

/**
 * Resolves once the bytes have left, so that a pause between two writes is a pause on the wire.
 * `checkWanted` throws to give up on a port that has no room.
 */
export async function send(port: Port, bytes: Uint8Array, checkWanted: () => void): Promise<void> {
  if (!port.poller) await (port as WindowsPort).write(Buffer.from(bytes));
  for (let sent = 0; port.poller && sent < bytes.length;) {
    try {
      sent += port.writeNow?.(bytes.subarray(sent)) ?? writeSync(port.fd, bytes, sent);
    } catch (error) {
      if (!mustWait(error)) throw error;
      await sleep(FULL_PAUSE_MS);
      checkWanted();
    }
  }
  await port.drain();
}
