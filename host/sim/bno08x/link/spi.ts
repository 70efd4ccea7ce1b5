import type { Bno08xWiring } from "../../../imu/wiring.js";
import type { SpiSettings } from "../../../board/board.js";
import type { DuplexSpiDevice } from "../../digital/spi-on-wires.js";
import { SimulatedPin } from "../../parts/pin.js";
import { lengthField, WRITE_LIMIT_BYTES } from "../shtp.js";
import { ClockedLink } from "./clocked.js";
import type { LinkOptions } from "./link.js";

const MODE = 3;
const FASTEST_HZ = 3_000_000;
const WAKE_US = 150;

enum Selection {
  None,
  /** Selected under INT: bytes go both ways. */
  Served,
  /** Selected with no INT: the device sends zeros and does not listen. */
  Unready,
  /** Nothing drives the data line, which reads as ones. */
  Dead,
}

/** Full duplex. One transfer lasts as long as the chip select, however many calls it takes. */
export class SpiLink extends ClockedLink {
  private readonly wake: SimulatedPin;
  private wakeDueUs = Infinity;
  private selection = Selection.None;
  private settingsFit = true;
  private readonly incoming = new Uint8Array(WRITE_LIMIT_BYTES);
  private incomingLength = 0;

  constructor(options: LinkOptions) {
    super(options);
    this.wake = new SimulatedPin(this.clock, true);
    this.wake.watch((high, timeUs) => {
      this.wakeDueUs = high ? Infinity : timeUs + WAKE_US;
      if (!high && timeUs < this.awakeUs && this.awakeUs !== Infinity) this.rules?.onModePinLow();
      this.replan();
    });
  }

  wiring(): Bno08xWiring {
    const spi: DuplexSpiDevice = {
      configure: (settings) => this.configure(settings),
      transfer: (write, keepSelected) => this.transfer(write, keepSelected),
      peek: () => this.peek(),
    };
    return { spi, interrupt: this.interrupt, wake: this.wake };
  }

  override stop(): void {
    if (this.selection !== Selection.None) this.selection = Selection.Dead;
    super.stop();
  }

  override checkModePins(): boolean {
    if (this.wake.read()) return true;
    this.rules?.refuse("modePins", "WAKE (PS0) was low during a boot, which selects UART");
    return false;
  }

  protected override nextDueUs(): number {
    if (this.selection !== Selection.None || !this.interrupt.read()) return Infinity;
    return Math.min(super.nextDueUs(), Math.max(this.freeUs, this.wakeDueUs));
  }

  private configure({ mode, frequencyHz }: SpiSettings): void {
    if (this.rules === null) return;
    this.settingsFit = mode === MODE && frequencyHz > 0 && frequencyHz <= FASTEST_HZ;
    if (this.settingsFit) return;
    const message = `SPI needs mode 3 at up to 3 MHz, not mode ${mode} at ${frequencyHz} Hz`;
    this.rules.refuse("spiSettings", message);
  }

  private transfer(write: Uint8Array, keepSelected: boolean): Uint8Array {
    const answer = new Uint8Array(write.length);
    if (this.selection === Selection.None) {
      if (write.length === 0 && !keepSelected) return answer;
      this.select();
    }
    if (this.selection === Selection.Dead) answer.fill(0xff);
    if (this.selection === Selection.Served) this.sender.clockOut(answer, answer.length);
    const kept = Math.min(write.length, WRITE_LIMIT_BYTES - this.incomingLength);
    for (let at = 0; at < kept; at++) this.incoming[this.incomingLength++] = write[at] as number;
    if (!keepSelected) this.release();
    return answer;
  }

  private peek(): number {
    if (this.selection === Selection.Served) return this.sender.peek();
    return this.selection === Selection.Dead ? 0xff : 0;
  }

  private select(): void {
    this.incomingLength = this.incoming[0] = this.incoming[1] = 0;
    if (!this.connected || !this.settingsFit || this.failsNow()) {
      this.selection = Selection.Dead;
    } else if (this.interrupt.read()) {
      this.selection = Selection.Unready;
    } else {
      this.selection = Selection.Served;
      this.sender.beginTransfer();
      this.interrupt.write(true);
    }
    this.replan();
  }

  private release(): void {
    const selection = this.selection;
    const wrote = lengthField(this.incoming) !== 0;
    this.selection = Selection.None;
    if (selection === Selection.Served) {
      this.sender.endTransfer();
      this.rest(this.clock.nowUs());
      if (wrote) this.deliver(this.incoming.subarray(0, this.incomingLength));
    } else if (selection === Selection.Unready && wrote) {
      this.rules?.refuse("spiNotAwake", "an SPI write must lower WAKE and wait for INT");
    }
    this.replan();
  }
}
