// The layout of a recording. docs/reference/formats.md describes it in full.

import type { Status } from "../../generated/base.js";

export const MAGIC = "TICKWORK-RECORDING\n";
export const RECORDING_VERSION = 2;
/** A block starts with the length and the checksum of its entries. */
export const BLOCK_HEADER_BYTES = 8;
/** Above the largest memory, which a restored snapshot writes in one entry. */
export const LARGEST_BLOCK_BYTES = 1 << 29;

export enum Tag {
  Firmware = 1,
  /** Gives the next number to the name of an import or an export. */
  Name = 2,
  Export = 3,
  Import = 4,
  Result = 5,
  Write = 6,
  End = 7,
  /** In place of the firmware, for a host that has no room for it. */
  FirmwareHash = 8,
  Map = 9,
  /** The whole core. It begins a block, and names and steps begin afresh, so a replay can too. */
  Checkpoint = 10,
}

/** The low two bits of a number's first byte. */
export enum NumberForm {
  Integer = 0,
  /** The difference from the last number in this form, which makes times short. */
  Step = 1,
  Float = 2,
}

export type Entry =
  | { tag: Tag.Firmware; wasm: Uint8Array }
  | { tag: Tag.FirmwareHash; sha256: Uint8Array }
  | { tag: Tag.Map; text: string }
  | { tag: Tag.Checkpoint; timeUs: number; globals: Uint8Array; memory: Uint8Array }
  | { tag: Tag.Export; name: string; values: number[] }
  | { tag: Tag.Import; name: string }
  | { tag: Tag.Result; value: number }
  | { tag: Tag.Write; address: number; bytes: Uint8Array }
  | { tag: Tag.End; status: Status; message: string };

/** Tells a recorder that keeps only the end of a run where it may cut. */
export interface RecordingMark {
  /** The firmware's time, if a replay can begin with this piece. What comes before the first such piece is always needed. */
  startUs?: number;
  isLast?: boolean;
}

/** Takes a recording piece by piece, and owns the bytes that it is given. */
export interface Recorder {
  (bytes: Uint8Array, mark?: RecordingMark): void;
  /** Asks for a checkpoint this often, and for marks. */
  checkpointEveryUs?: number;
}
