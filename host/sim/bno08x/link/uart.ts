import type { Bno08xWiring } from "../../../imu/wiring.js";
import { SimulatedPin } from "../../parts/pin.js";
import { u16 } from "../bytes.js";
import { HEADER_BYTES, WRITE_LIMIT_BYTES } from "../shtp.js";
import { Deframer, frameOf, LINK_CONTROL, SHTP_TRANSFER } from "./framing.js";
import type { LinkOptions } from "./link.js";
import { SerialLink } from "./serial.js";

const BAUD_RATE = 3_000_000;
const GRANT_DELAY_US = 100;
const GRANT = Uint8Array.from(u16(WRITE_LIMIT_BYTES));

/** UART-SHTP: each cargo is one frame, and each write needs a grant. */
export class UartLink extends SerialLink {
  private readonly interrupt: SimulatedPin;
  private readonly deframer = new Deframer(WRITE_LIMIT_BYTES);
  private outgoing = new Uint8Array(512);
  private grantDueUs = Infinity;
  private granted = false;
  private lastByteUs = -Infinity;
  /** Whether a byte of the frame now arriving came too soon after another. */
  private overrun = false;

  constructor(options: LinkOptions) {
    super(options, BAUD_RATE);
    this.interrupt = new SimulatedPin(this.clock, true);
  }

  wiring(): Bno08xWiring {
    return { uart: this.port(), interrupt: this.interrupt };
  }

  override stop(): void {
    super.stop();
    this.deframer.reset();
    this.grantDueUs = Infinity;
    this.granted = this.overrun = false;
  }

  protected override nextDueUs(): number {
    return Math.min(super.nextDueUs(), Math.max(this.freeUs, this.grantDueUs));
  }

  protected serve(dueUs: number): void {
    if (this.grantDueUs <= dueUs) {
      this.grantDueUs = Infinity;
      this.granted = true;
      return this.send(frameOf(LINK_CONTROL, GRANT, GRANT.length), dueUs, dueUs);
    }
    const cargo = this.sender.load(dueUs);
    const length = HEADER_BYTES + cargo.length;
    if (length > this.outgoing.length) this.outgoing = new Uint8Array(length);
    this.sender.transfer(this.outgoing, length);
    this.send(frameOf(SHTP_TRANSFER, this.outgoing, length), dueUs, cargo.timeUs);
  }

  protected hear(bytes: Uint8Array, nowUs: number): void {
    for (const byte of bytes) {
      if (nowUs - this.lastByteUs < (this.rules?.uartByteGapUs ?? 0)) this.overrun = true;
      this.lastByteUs = nowUs;
      const frame = this.deframer.push(byte);
      if (frame !== null) this.takeFrame(frame, nowUs);
      // The frame may have been a reset.
      if (nowUs < this.awakeUs) return;
    }
  }

  private send(frame: Uint8Array, dueUs: number, edgeUs: number): void {
    this.occupy(frame, dueUs);
    this.interrupt.write(false, edgeUs);
    this.transmit(frame, edgeUs);
    this.interrupt.write(true, edgeUs);
  }

  private takeFrame(frame: Uint8Array, nowUs: number): void {
    if (this.overrun) {
      this.overrun = false;
      const gapUs = this.rules?.uartByteGapUs ?? 0;
      return this.rules?.refuse("uartPacing", `bytes from the host came under ${gapUs} µs apart`);
    }
    if (this.failsNow()) return;
    if (frame[0] === LINK_CONTROL) {
      this.grantDueUs = Math.min(this.grantDueUs, nowUs + GRANT_DELAY_US);
      this.replan();
    } else if (frame[0] === SHTP_TRANSFER && this.granted) {
      this.granted = false;
      this.deliver(frame.subarray(1));
    } else if (frame[0] === SHTP_TRANSFER) {
      this.rules?.refuse("uartGrant", "a UART write must first ask for buffer space and get it");
    }
  }
}
