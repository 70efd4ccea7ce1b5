// As much of Web Serial as is used here. TypeScript's own library has no types for it.

/** What Web Serial's `open` takes. */
export interface WebSerialPortOptions {
  baudRate: number;
  dataBits?: 7 | 8;
  stopBits?: 1 | 2;
  parity?: "none" | "even" | "odd";
  flowControl?: "none" | "hardware";
  bufferSize?: number;
}

/** A `SerialPort`, from `navigator.serial.requestPort()` or `getPorts()`. */
export interface WebSerialPort {
  readonly readable: ReadableStream<Uint8Array> | null;
  readonly writable: WritableStream<Uint8Array> | null;
  getInfo(): { usbVendorId?: number; usbProductId?: number };
  open(options: WebSerialPortOptions): Promise<void>;
  setSignals(signals: { break?: boolean }): Promise<void>;
  close(): Promise<void>;
}

/** The name of a `DOMException`. */
export const nameOf = (error: unknown): string => (error as Error | undefined)?.name ?? "";

/**
 * Tells of each permitted port that is plugged in and is the same model as `port`. An adapter that
 * comes back is a new object, and its USB ids are all that a page may know of it.
 */
export function watchForReturn(
  port: WebSerialPort,
  onReturn: (port: WebSerialPort) => void,
): () => void {
  const serial = (globalThis.navigator as { serial?: EventTarget } | undefined)?.serial;
  const { usbVendorId, usbProductId } = port.getInfo();
  const listener = ({ target }: Event) => {
    const found = target as unknown as WebSerialPort;
    const info = found.getInfo();
    const isSameModel = info.usbVendorId === usbVendorId && info.usbProductId === usbProductId;
    if (found === port || (usbVendorId !== undefined && isSameModel)) onReturn(found);
  };
  serial?.addEventListener("connect", listener);
  return () => serial?.removeEventListener("connect", listener);
}
