// The console's output. It is gathered, and written when the firmware pauses or there is no room.

import { putUtf8 } from "../../base/utf8";
import { Errno, STANDARD_OUTPUT } from "./imports";
import { moveWhenReady } from "./system";

/** No larger than a pipe writes in one piece. */
const CAPACITY = 4096;
const buffer = memory.data(CAPACITY);
let usedBytes = 0;
let file = STANDARD_OUTPUT;

/** Why the output takes no more, if it does not. */
export let outputError = Errno.None;

/** Whether its reader has gone, which is no failure. A socket is reset, and Wasmtime gives an I/O error. */
export function isOutputClosed(): bool {
  return (
    outputError == Errno.BrokenPipe ||
    outputError == Errno.ConnectionReset ||
    outputError == Errno.Io
  );
}

export function flush(): void {
  for (let sent = 0; sent < usedBytes && outputError == Errno.None;) {
    const count = moveWhenReady(true, file, buffer + sent, usedBytes - sent);
    if (count > 0) sent += count;
    else outputError = count < 0 ? -count : Errno.Io;
  }
  usedBytes = 0;
}

export function redirectOutput(to: i32): void {
  flush();
  file = to;
  outputError = Errno.None;
}

export function putByte(byte: i32): void {
  if (usedBytes == CAPACITY) flush();
  store<u8>(buffer + usedBytes++, byte);
}


@unmanaged
class Sink {
  put(byte: i32): void {
    putByte(byte);
  }
}

export function putText(text: string): void {
  putUtf8<Sink>(changetype<Sink>(0), text);
}

export function putLine(text: string): void {
  // A line that goes out whole cannot be torn by another writer to the same pipe.
  if (usedBytes + text.length >= CAPACITY) flush();
  putText(text);
  putByte(0x0a);
}

export function putNumber(value: u32): void {
  if (value >= 10) putNumber(value / 10);
  putByte(0x30 + (value % 10));
}
