/** The protocols that a serial capture can hold. */
export type SerialProtocol = "uart-shtp" | "uart-rvc";

/** The bus on which a capture was taken. */
export type CaptureBus = "i2c" | "spi" | SerialProtocol;

/**
 * Receives a capture's contents in order. `bytes` is valid only during the call. `timeUs` is null
 * where the capture has no times, and `line` counts from 1, or is 0 in a binary file.
 */
export interface CaptureSink {
  /** One SHTP transfer from the device, header first, as logged: it may be partial or padded. */
  transfer(bytes: Uint8Array, timeUs: number | null, line: number): void;
  /** Bytes from the device as they were on a serial line. They need not be whole frames. */
  serial(protocol: SerialProtocol, bytes: Uint8Array, timeUs: number | null, line: number): void;
  /** Bytes that the host sent. */
  hostBytes?(bytes: Uint8Array, timeUs: number | null, line: number): void;
  /** The capture says which bus it was taken on. */
  bus?(bus: CaptureBus): void;
  /** A line that looks like a transfer but cannot be read whole. The rest is still read. */
  problem(message: string, line: number): void;
  /** Something about the input as a whole that its user should know. */
  notice?(message: string): void;
}

/** For a logic analyser's export. */
export interface CaptureReaderOptions {
  /** The BNO08x's I2C address. By default, the first of 0x4a and 0x4b that speaks SHTP. */
  address?: number;
  /** Turns sigrok's sample numbers into times. */
  sampleRateHz?: number;
}
