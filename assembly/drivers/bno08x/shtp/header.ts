// Every SHTP transfer starts with a 16-bit length that counts the header, a channel and a sequence.

import { Status } from "../../../base/status";

export const HEADER_BYTES = 4;
export const CONTINUATION: u32 = 0x8000;
export const LENGTH_MASK: u32 = 0x7fff;
/** What a dead or unready bus reads as. */
export const DEAD_BUS: u32 = 0xffff;

export enum Channel {
  Transport,
  Executable,
  Control,
  Input,
  WakeInput,
  GyroInput,
}

export const CHANNEL_COUNT = 6;

/** The length that the header at `at` announces, or 0 if it cannot be trusted or announces nothing. */
export function announcedLength(at: usize): i32 {
  const field = <u32>load<u16>(at);
  const isSound = field != DEAD_BUS && <i32>load<u8>(at, 2) < CHANNEL_COUNT;
  return isSound ? field & LENGTH_MASK : 0;
}

/** What a header that was read says about the bus: `Ok`, `Empty`, or `BadReply` for nonsense. */
export function headerStatus(at: usize): Status {
  if (load<u16>(at) == 0) return Status.Empty;
  return announcedLength(at) >= HEADER_BYTES ? Status.Ok : Status.BadReply;
}
