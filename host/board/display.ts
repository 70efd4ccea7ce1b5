import type { Answer } from "./answer.js";

/** A 1-bit picture. Pixel (x, y) is set if `pixels[y * strideBytes + (x >> 3)] & (1 << (x & 7))`. */
export interface DisplayFrame {
  width: number;
  height: number;
  strideBytes: number;
  pixels: Uint8Array;
}

/** A 1-bit screen. */
export interface Display {
  /** The pixels lie in the firmware's memory: copy them if they are needed after answering. */
  show(frame: DisplayFrame): Answer<void>;
}
