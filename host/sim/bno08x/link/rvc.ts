import type { Bno08xWiring } from "../../../imu/wiring.js";
import type { LinkOptions } from "./link.js";
import { SerialLink } from "./serial.js";

const BAUD_RATE = 115_200;
const NO_HEADER = 0;

/** UART-RVC: cargos go out as bare bytes, and nothing comes in. */
export class RvcLink extends SerialLink {
  constructor(options: LinkOptions) {
    super(options, BAUD_RATE);
  }

  wiring(): Bno08xWiring {
    return { uart: this.port(), rvc: true };
  }

  protected serve(dueUs: number): void {
    const cargo = this.sender.load(dueUs, NO_HEADER);
    const bytes = new Uint8Array(cargo.length);
    this.sender.transfer(bytes, bytes.length, NO_HEADER);
    this.occupy(bytes, dueUs);
    this.transmit(bytes, cargo.timeUs);
  }

  protected hear(): void {
    // The receive pin is not used in this mode.
  }
}
