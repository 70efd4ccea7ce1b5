// Made from assembly/ports by `npm run generate`.

/** The kinds of device that a board can have, for `boardHas` and `deviceNames`. */
export enum DeviceKind {
  I2c,
  Spi,
  Uart,
  Pin,
  Display,
  Adc,
  Dac,
  Pwm,
  Counter,
  Can,
  Storage,
  Atlas,
}

/** How long a task waits for a bus callback's promise. */
export const BUS_TIMEOUT_US = 1_000_000;

/** A host that was blocked may ring its timers before it sees the answer that it holds, so a deadline that is noticed late is put off by this much. */
export const LATE_ANSWER_US = 20_000;

/** Byte offsets in the core's `CanReceipt`. */
export const CAN_RECEIPT_LAYOUT = {
  data: 0,
  timeUs: 8,
  id: 16,
  length: 20,
  lostFrames: 24,
  isExtended: 28,
  isRemote: 29,
  SIZE_BYTES: 30,
} as const;

/** What `storage_call` asks for, and what it does with `at`. */
export enum StorageCall {
  /** Writes there the name that follows, in UTF-16 with zeros after it. It is empty after the last. */
  Next,
  /** Writes there a 64-bit float, which is -1 if there is no such file. */
  Size,
  Read,
  Write,
  Truncate,
  /** It is the new name, as a string. */
  Rename,
  Remove,
}

/** Byte offsets in the core's `UartReceipt`. */
export const UART_RECEIPT_LAYOUT = {
  arrivalUs: 0,
  overrunBytes: 8,
  framingErrors: 12,
  parityErrors: 16,
  breaks: 20,
  SIZE_BYTES: 24,
} as const;

export enum HostCall {
  /** Returns when the task's priority lets it run. */
  Begin,
  Delay,
  DelayUntil,
  /** Sends to a queue, or gives a semaphore. */
  Put,
  /** Receives from a queue, or takes a semaphore. */
  Take,
}

/** The largest item that a host task can move, and the room for its name. */
export const HOST_ITEM_BYTES = 128;

/** Byte offsets in the core's `HostMailbox`. */
export const HOST_MAILBOX_LAYOUT = {
  status: 0,
  item: 4,
  SIZE_BYTES: 8,
} as const;

export const REQUEST_PENDING = 0xff;

/** Added to a request's result when it has caused an interrupt that the host is holding. */
export const INTERRUPTS_WAITING = 0x100;

/** The number of the interface between a module and its host, which the build stamps on each module. It rises when a shared record changes, or a module comes to need more of its host. Hosts keep what each earlier number needs: see host/runtime/interface.ts. */
export const INTERFACE_VERSION = 2;

/** The setting that is true while the build runs start-up to size the memory. */
export const SIZING_SETTING = "build.sizing";

/** The first byte of each step, from which that step's range runs up to the next. */
export enum PackedStep {
  End = 0,
  /** This many bytes follow. */
  Bytes = 1,
  /** Itself, and then a zero. */
  Character = 0x0a,
  /** Skips one zero, or more for each step above this. */
  Zeros = 0x7b,
  /** Repeats two bytes, or more for each step above this, from as far back as the next byte says. */
  Near = 0xa0,
  /** The same, with a distance of two bytes. */
  Far = 0xd0,
}
