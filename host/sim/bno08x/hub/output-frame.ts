import {
  identity,
  inverse,
  multiply,
  normalised,
  type Quaternion,
  undoYaw,
} from "../../motion/geometry.js";
import { type Flash, GYRO_VECTOR_SETTINGS, ORIENTATION, Q30 } from "./flash.js";

const FOLLOW_ROTATION_VECTOR = 0x0204;

/** Turns the hub's form of a mounting into the rotation from chip to body, and back. */
function exchanged({ w, x, y, z }: Quaternion): Quaternion {
  return { w, x: -y, y: -x, z };
}

/**
 * The axes in which the hub reports. A tare and a mounting are the same thing: one rotation between
 * the chip and the body, which turns every output. The game vector has a heading and tare besides.
 */
export class OutputFrame {
  /** The orientation of the reported axes in the chip's. */
  bodyInChip = identity();
  readonly gyroVectorFollowsGame: boolean;
  private isTurned = false;
  private gameHeading: Quaternion;
  private gameTare = identity();

  /** `chip` is the chip's true orientation at the reset. */
  constructor(
    private readonly flash: Flash,
    chip: Quaternion,
  ) {
    const [x = 0, y = 0, z = 0, w = 0] = (flash.read(ORIENTATION) ?? []).map((word) => word | 0);
    this.reorient({ w, x, y, z });
    this.gameHeading = undoYaw(multiply(chip, this.bodyInChip));
    this.gyroVectorFollowsGame = flash.read(GYRO_VECTOR_SETTINGS)?.[0] !== FOLLOW_ROTATION_VECTOR;
  }

  /** What the hub reports when the chip's true orientation is `chip`. */
  orient(chip: Quaternion, game: boolean, out: Quaternion): Quaternion {
    multiply(chip, this.bodyInChip, out);
    return game ? multiply(multiply(this.gameHeading, out, out), this.gameTare, out) : out;
  }

  /** `record` is in the hub's form, and may have any length. All zeros mean no rotation. */
  reorient(record: Quaternion): void {
    const unit = normalised(exchanged(record));
    this.isTurned = unit !== null;
    this.bodyInChip = unit === null ? identity() : inverse(unit);
    this.gameTare = identity();
  }

  tare(chip: Quaternion, game: boolean, headingOnly: boolean): void {
    const reported = this.orient(chip, game, identity());
    if (!game) {
      const wanted = headingOnly ? multiply(undoYaw(reported), reported) : identity();
      this.bodyInChip = multiply(inverse(chip), wanted);
      this.isTurned = true;
    } else if (headingOnly) {
      this.gameHeading = multiply(undoYaw(reported), this.gameHeading);
    } else {
      this.gameTare = multiply(this.gameTare, inverse(reported));
    }
  }

  persist(): void {
    const { w, x, y, z } = exchanged(inverse(this.bodyInChip));
    const words = [x, y, z, w].map((part) => (this.isTurned ? Math.round(part * Q30) >>> 0 : 0));
    this.flash.write(ORIENTATION, words);
  }
}
