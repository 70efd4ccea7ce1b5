// The peer of the ring benchmark: a ring of bytes for one thread in plain TypeScript, written for
// speed. Like the core's, it refuses what does not fit, and counts that.

/** Below this, a loop is quicker than making a view for `set`. */
const SHORTEST_SET_BYTES = 40;

function copy(from: Uint8Array, start: number, to: Uint8Array, at: number, count: number): void {
  if (count >= SHORTEST_SET_BYTES) return to.set(from.subarray(start, start + count), at);
  for (let index = 0; index < count; index++) to[at + index] = from[start + index] as number;
}

export class PlainRing {
  dropped = 0;
  private readonly bytes: Uint8Array;
  private readonly mask: number;
  private head = 0;
  private length = 0;

  /** `capacity` is a power of two. */
  constructor(private readonly capacity: number) {
    this.bytes = new Uint8Array(capacity);
    this.mask = capacity - 1;
  }

  push(byte: number): void {
    if (this.length === this.capacity) this.dropped++;
    else this.bytes[(this.head + this.length++) & this.mask] = byte;
  }

  /** -1 if it is empty. */
  pop(): number {
    if (this.length === 0) return -1;
    const { head } = this;
    this.head = (head + 1) & this.mask;
    this.length--;
    return this.bytes[head] as number;
  }

  /** Returns how many bytes were stored. */
  write(from: Uint8Array, start: number, wanted: number): number {
    const count = Math.min(wanted, this.capacity - this.length);
    const tail = (this.head + this.length) & this.mask;
    const first = Math.min(count, this.capacity - tail);
    copy(from, start, this.bytes, tail, first);
    if (first < count) copy(from, start + first, this.bytes, 0, count - first);
    this.length += count;
    this.dropped += wanted - count;
    return count;
  }

  /** Returns how many bytes were read. */
  read(to: Uint8Array, at: number, limit: number): number {
    const count = Math.min(limit, this.length);
    const first = Math.min(count, this.capacity - this.head);
    copy(this.bytes, this.head, to, at, first);
    if (first < count) copy(this.bytes, 0, to, at + first, count - first);
    this.head = (this.head + count) & this.mask;
    this.length -= count;
    return count;
  }
}
