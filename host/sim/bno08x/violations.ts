/** The rules of a BNO08x that a host can break. */
export type Bno08xViolationKind =
  | "transport"
  | "request"
  | "servedLate"
  | "repeatedStart"
  | "spiSettings"
  | "spiNotAwake"
  | "modePins"
  | "baudRate"
  | "uartGrant"
  | "uartPacing";

/** Something that the host did and that a real device would not have put up with. */
export interface Bno08xViolation {
  kind: Bno08xViolationKind;
  timeUs: number;
  message: string;
}

export type Refuse = (kind: Bno08xViolationKind, message: string) => void;
