import type { Bno08xWiring } from "../../../imu/wiring.js";
import type { CaptureBus, CaptureSink, SerialProtocol } from "../../../formats/capture/sink.js";
import type { Clock } from "../../../time/clock.js";
import { SimulatedPin } from "../../parts/pin.js";
import { createLink, type SimulatedBus } from "../link/create.js";
import { Deframer, SHTP_TRANSFER } from "../link/framing.js";
import { DEFAULT_ADDRESS } from "../link/i2c.js";
import { RVC_FRAME_BYTES } from "../rvc-stream.js";
import { type Cargo, Channel } from "../shtp.js";
import { Joiner, type LoggedCargo } from "./joiner.js";
import { Player } from "./player.js";
import { LEAD_US, schedule, withBoot } from "./schedule.js";

const LINKS: Record<CaptureBus, SimulatedBus> = {
  i2c: "i2c",
  spi: "spi",
  "uart-shtp": "uart",
  "uart-rvc": "rvc",
};
const LONGEST_TRANSFER_BYTES = 32_767;

/**
 * A device that says what a real one once said. Fill it with a capture reader, start a clock at
 * `startUs`, and then `play` it.
 */
export class CapturedBno08x implements CaptureSink {
  private capturedOn: CaptureBus = "i2c";
  private readonly cargos: LoggedCargo[] = [];
  private readonly rvcBytes: LoggedCargo[] = [];
  private readonly joiner: Joiner;
  private readonly deframer = new Deframer(LONGEST_TRANSFER_BYTES);
  private frameUs: number | null = null;

  /** `onProblem` hears of each line or cargo that has to be left out. */
  constructor(
    private readonly onProblem: (message: string, line: number) => void = () => undefined,
  ) {
    this.joiner = new Joiner((cargo) => this.cargos.push(cargo), onProblem);
  }

  /** Whether the capture has nothing to play. */
  get isEmpty(): boolean {
    return this.cargos.length === 0 && this.rvcBytes.length === 0;
  }

  /** What the clock should read at the start, so that samples get their captured times. */
  get startUs(): number {
    return Math.floor(this.timeline()[0]?.timeUs ?? LEAD_US) - LEAD_US;
  }

  /** @internal When the last cargo is due. */
  get endUs(): number {
    return this.timeline().at(-1)?.timeUs ?? LEAD_US;
  }

  /** Gives the device, on the capture's own bus. `onEnd` is called once the host has read it all. */
  play(clock: Clock, onEnd: () => void = () => undefined): Bno08xWiring {
    this.joiner.finish();
    const endpoint = new Player(clock, this.timeline(), onEnd);
    const options = { clock, endpoint, address: DEFAULT_ADDRESS, rules: null };
    const link = createLink(this.isRvc ? "rvc" : LINKS[this.capturedOn], options);
    link.start(clock.nowUs());
    return { ...link.wiring(), reset: new SimulatedPin(clock, true) };
  }

  bus(bus: CaptureBus): void {
    this.capturedOn = bus;
  }

  transfer(bytes: Uint8Array, timeUs: number | null, line: number): void {
    this.joiner.add(bytes, timeUs, line);
  }

  serial(protocol: SerialProtocol, bytes: Uint8Array, timeUs: number | null, line: number): void {
    this.capturedOn = protocol;
    if (protocol === "uart-rvc") return this.addRvc(bytes, timeUs);
    for (const byte of bytes) {
      if (this.deframer.isBetweenFrames) this.frameUs = timeUs;
      const frame = this.deframer.push(byte);
      if (frame?.[0] === SHTP_TRANSFER) this.joiner.add(frame.subarray(1), this.frameUs, line);
    }
  }

  problem(message: string, line: number): void {
    this.onProblem(message, line);
  }

  private get isRvc(): boolean {
    return this.capturedOn === "uart-rvc" || this.rvcBytes.length > 0;
  }

  /** Untimed bytes go a frame's worth at a time, which gives the mode's own 100 Hz. */
  private addRvc(bytes: Uint8Array, timeUs: number | null): void {
    const pieceBytes = timeUs === null ? RVC_FRAME_BYTES : bytes.length;
    for (let at = 0; at < bytes.length; at += pieceBytes) {
      const piece = Uint8Array.from(bytes.subarray(at, at + pieceBytes));
      this.rvcBytes.push({ channel: Channel.Input, bytes: piece, timeUs });
    }
  }

  private timeline(): Cargo[] {
    return schedule(this.isRvc ? this.rvcBytes : withBoot(this.cargos));
  }
}
