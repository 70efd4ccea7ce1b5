/** The rules of a raw chip that a host can break. */
export type ImuViolationKind =
  | "tooEarly"
  | "spiSettings"
  | "interface"
  | "readOnly"
  | "burst"
  | "setting"
  | "fifo"
  | "upload"
  | "unmodelled";

/** Something that the host did and that the real chip would refuse or mishandle. */
export interface ImuViolation {
  kind: ImuViolationKind;
  timeUs: number;
  message: string;
}
