import type { Answer } from "./answer.js";

/** The clock of an `SpiDevice`. */
export interface SpiSettings {
  /** Clock polarity (bit 1) and phase (bit 0). */
  mode: number;
  frequencyHz: number;
}

/** One device on an SPI bus, with its chip select. */
export interface SpiDevice {
  configure?(settings: SpiSettings): Answer<void>;
  /**
   * Selects the device unless it still is, clocks `write` out and returns as many bytes clocked in.
   * Then releases it, unless `keepSelected`. `write` is empty where only the release is wanted.
   */
  transfer(write: Uint8Array, keepSelected: boolean): Answer<Uint8Array>;
}
