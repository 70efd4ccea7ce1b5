import {
  identity,
  multiply,
  pitchOf,
  type Quaternion,
  rollOf,
  undoYaw,
  yawOf,
  zeroVector,
} from "../motion/geometry.js";
import { MotionState, STANDARD_GRAVITY } from "../motion/motion.js";
import { saturate16, text, viewOf } from "./bytes.js";
import { BOOT_US, type Chip, type Program, type ResetCause } from "./program.js";
import { ACCELEROMETER_NOISE } from "./sensors/catalogue.js";
import { type Cargo, cargoOf, Channel } from "./shtp.js";

export const RVC_FRAME_BYTES = 19;
const PERIOD_US = 10_000;
const CENTIDEGREES = 18_000 / Math.PI;
const MILLI_G = 1000 / STANDARD_GRAVITY;
const BANNER = Uint8Array.from(text("%Tickwork simulated BNO08x\r\n%UART-RVC\r\n"));
/** RVC has no report ids. */
const FRAME_ID = 0;

/** RVC's pitch is about x and its roll about y, as for a body whose forward axis is y. */
function withYForward({ w, x, y, z }: Quaternion): Quaternion {
  return { w, x: -y, y: x, z };
}

/** The one-way mode: a banner, then attitude and acceleration at 100 Hz. */
export class RvcStream implements Program {
  private readonly frame = cargoOf(Channel.Input, new Uint8Array(RVC_FRAME_BYTES), 0);
  private readonly fields = viewOf(this.frame.bytes);
  private readonly state = new MotionState();
  private readonly attitude = identity();
  private readonly force = zeroVector();
  private headingOffset = identity();
  private nextUs = Infinity;
  private bannerDue = false;
  private index = 0;

  constructor(private readonly chip: Chip) {}

  start(_cause: ResetCause, timeUs: number): void {
    this.chip.motion.stateAt(timeUs, this.state);
    this.headingOffset = undoYaw(withYForward(this.state.orientation));
    this.nextUs = timeUs + BOOT_US;
    this.bannerDue = true;
    this.index = 0;
  }

  stop(): void {
    this.nextUs = Infinity;
  }

  stall(): void {
    this.stop();
  }

  nextCargoUs(): number {
    return this.nextUs;
  }

  takeCargo(edgeUs: number): Cargo {
    this.nextUs += Math.round(PERIOD_US / this.chip.speed);
    if (this.bannerDue) {
      this.bannerDue = false;
      return cargoOf(Channel.Transport, BANNER, edgeUs);
    }
    this.fillFrame(edgeUs);
    this.frame.timeUs = edgeUs;
    return this.frame;
  }

  cargoSent(cargo: Cargo): void {
    if (cargo === this.frame) this.chip.sent.add(FRAME_ID);
  }

  receive(): void {
    // The mode takes no input.
  }

  private fillFrame(timeUs: number): void {
    const { fields, state } = this;
    this.chip.motion.stateAt(timeUs, state);
    const attitude = multiply(this.headingOffset, withYForward(state.orientation), this.attitude);
    const force = this.chip.noise.addTo(state.specificForce(this.force), ACCELEROMETER_NOISE);
    fields.setUint16(0, 0xaaaa);
    fields.setUint8(2, this.index++);
    fields.setInt16(3, saturate16(-yawOf(attitude) * CENTIDEGREES), true);
    fields.setInt16(5, saturate16(pitchOf(attitude) * CENTIDEGREES), true);
    fields.setInt16(7, saturate16(-rollOf(attitude) * CENTIDEGREES), true);
    fields.setInt16(9, saturate16(force.x * MILLI_G), true);
    fields.setInt16(11, saturate16(force.y * MILLI_G), true);
    fields.setInt16(13, saturate16(force.z * MILLI_G), true);
    let sum = 0;
    for (let at = 2; at < 18; at++) sum += fields.getUint8(at);
    fields.setUint8(18, sum);
  }
}
