/**
 * The check bit of each character on a serial line.
 * @shared
 */
export enum Parity {
  None,
  Even,
  Odd,
}

/**
 * How one end of a serial line asks the other to pause.
 * @shared
 */
export enum FlowControl {
  None,
  RtsCts,
  /** Takes the bytes 0x11 and 0x13 for itself, so it does not suit binary data. */
  XonXoff,
}

/** How characters go on the wire. */
@final
export class UartSettings {
  /** 0 until the port has been configured. */
  baudRate: i32 = 0;
  dataBits: i32 = 8;
  parity: Parity = Parity.None;
  stopBits: i32 = 1;
  flowControl: FlowControl = FlowControl.None;

  /** How long `count` characters take, rounded up. 0 if the baud rate is not known. */
  durationUs(count: i32): i64 {
    const baudRate = <i64>this.baudRate;
    const bits = 1 + this.dataBits + <i32>(this.parity != Parity.None) + this.stopBits;
    return baudRate == 0 ? 0 : (<i64>count * bits * 1_000_000 + baudRate - 1) / baudRate;
  }

  /** How many characters fit in `durationUs`, but at least one. The baud rate must be known. */
  charactersIn(durationUs: i64): i32 {
    return <i32>max(durationUs / this.durationUs(1), 1);
  }
}
