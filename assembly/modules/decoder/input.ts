// How the host packs pieces of input: each is a header and then its bytes, with no padding.

/** @shared */
export enum InputKind {
  Transfer,
  UartShtp,
  UartRvc,
  /** Has no bytes. Whatever is still incomplete is counted as cut off. */
  End,
}

/**
 * Stands before the bytes of each piece of input.
 * @shared
 */
@unmanaged
export class InputHeader {
  timeUs: i64;
  origin: u32;
  lengthBytes: u16;
  kind: u8;
  /** `SampleFlag.Untimed` if it has no time. */
  timeFlags: u8;
}
