import { reserveBytes } from "tickwork/assembly/base/bytes";

/**
 * The size of the region through which the host passes arrays. Small enough to stay in cache.
 * @shared
 */
export const SCRATCH_BYTES: i32 = 32768;

const scratch = reserveBytes(SCRATCH_BYTES);

export function scratchAddress(): usize {
  return scratch;
}
