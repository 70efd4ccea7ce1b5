import type { Bno08xWiring } from "../../../imu/wiring.js";
import { TickworkError } from "../../../errors.js";
import { Status } from "../../../generated/base.js";
import { ClockedLink } from "./clocked.js";
import type { LinkOptions } from "./link.js";

export const DEFAULT_ADDRESS = 0x4a;

/** Plain reads and writes. Every read is a transfer of its own, and starts with a header. */
export class I2cLink extends ClockedLink {
  private readonly address: number;

  constructor(options: LinkOptions) {
    super(options);
    this.address = options.address;
  }

  wiring(): Bno08xWiring {
    return {
      i2c: { transfer: (address, write, readLength) => this.transfer(address, write, readLength) },
      address: this.address,
      interrupt: this.interrupt,
    };
  }

  private transfer(address: number, write: Uint8Array, readLength: number): Uint8Array {
    const nowUs = this.clock.nowUs();
    if (address !== this.address || this.failsNow() || nowUs < this.awakeUs) {
      throw new TickworkError(Status.AddressNak);
    }
    if (write.length > 0 && readLength > 0 && this.rules !== null) {
      const message = "a BNO08x does not take a repeated START";
      this.rules.refuse("repeatedStart", message);
      throw new TickworkError(Status.BusFault, message);
    }
    const answer = new Uint8Array(readLength);
    if (write.length > 0) this.deliver(write);
    if (readLength > 0) this.read(answer, nowUs);
    return answer;
  }

  private read(answer: Uint8Array, nowUs: number): void {
    if (!this.sender.isLoaded) {
      // A host that watches INT times each cargo by its edge, so it never gets one without.
      const polled = this.interrupt.watchedSinceUs === Infinity;
      if (!polled || this.endpoint.nextCargoUs() > nowUs) return;
      this.sender.load(nowUs);
    }
    this.sender.transfer(answer, answer.length);
    this.rest(nowUs);
    this.interrupt.write(true, nowUs);
    this.replan();
  }
}
