// Made from assembly/hal by `npm run generate`.

/** Whether and how a pin drives its line. */
export enum PinMode {
  Input,
  Output,
  /** Drives the line low, or lets go of it. */
  OpenDrain,
}

/** A pin's internal resistor. */
export enum Pull {
  None,
  Up,
  Down,
}

/** The check bit of each character on a serial line. */
export enum Parity {
  None,
  Even,
  Odd,
}

/** How one end of a serial line asks the other to pause. */
export enum FlowControl {
  None,
  RtsCts,
  /** Takes the bytes 0x11 and 0x13 for itself, so it does not suit binary data. */
  XonXoff,
}

/** In bytes of UTF-8, so a name never has more UTF-16 units than this either. */
export const LONGEST_FILE_NAME = 255;
