import type { Answer, Unsubscribe } from "./answer.js";

/** What is left out has its default: 8 data bits, no parity, 1 stop bit and no flow control. */
export interface UartSettings {
  baudRate: number;
  /** From 5 to 8. */
  dataBits?: number;
  parity?: "none" | "even" | "odd";
  /** 1 or 2. */
  stopBits?: number;
  flowControl?: "none" | "rtsCts" | "xonXoff";
}

/** Each but `break` stands for one character that was lost. */
export type UartError = "overrun" | "framing" | "parity" | "break";

/** A serial port. */
export interface UartPort {
  /**
   * Throws `Status.Unsupported`, and changes nothing, if it cannot honour every setting. A port
   * without it is taken to run at the right baud rate already, with the defaults.
   */
  configure?(settings: UartSettings): Answer<void>;
  /** Answers once the bytes have left, if it can tell. */
  write(bytes: Uint8Array): Answer<void>;
  /** Answers once the line is high again. */
  sendBreak?(durationUs: number): Answer<void>;
  /** Told when the firmware has fallen far behind its input, and when it has caught up: for flow control. */
  holdInput?(isHeld: boolean): void;
  /** `timeUs` is when the first byte arrived, on the firmware's clock. The default is now. */
  listen(
    onData: (bytes: Uint8Array, timeUs?: number) => void,
    onError?: (error: UartError) => void,
  ): Unsubscribe;
}
