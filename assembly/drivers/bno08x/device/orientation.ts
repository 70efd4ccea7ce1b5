import { Status } from "../../../base/status";
import { Quaternion, toQ16, toQ32 } from "../../../math";
import { Mounting } from "../../../sensing/mounting";
import { Command, Executable } from "../sh2/messages";
import { FlashRecord, FlashRecords } from "./records";
import { Session } from "./session";
import { Words } from "./words";

/**
 * The hub can tare all axes or the heading, and nothing else.
 * @shared
 */
export enum TareAxes {
  Heading = 4,
  /** Hold the device level and facing north. */
  All = 7,
}

/**
 * The output whose present value becomes zero.
 * @shared
 */
export enum TareBasis {
  RotationVector,
  GameRotationVector,
  GeomagneticRotationVector,
  GyroIntegratedRotationVector,
  ArvrStabilizedRotationVector,
  ArvrStabilizedGameRotationVector,
}

enum TareStep {
  Now,
  Persist,
  Reorient,
}

const QUATERNION_WORDS = 4;

/** Which way is zero: tare, and how the device is mounted. The hub confirms none of these commands. */
@final
export class Orientation {
  /** The live mounting as the command takes it, or 0 for none. It is restored after a reset. */
  private mounting: u64 = 0;
  private unit: Quaternion = new Quaternion();
  private record: Quaternion = new Quaternion();
  private words: Words = new Words(QUATERNION_WORDS);
  private readBack: Words = new Words(QUATERNION_WORDS);

  /** @internal */
  constructor(
    private session: Session,
    private records: FlashRecords,
  ) {}

  /** Makes the present orientation zero, until the hub resets unless it is saved. */
  tare(axes: TareAxes = TareAxes.All, basis: TareBasis = TareBasis.RotationVector): Status {
    const isKnown = <u32>basis <= <u32>TareBasis.ArvrStabilizedGameRotationVector;
    if ((axes != TareAxes.All && axes != TareAxes.Heading) || !isKnown)
      return Status.InvalidArgument;
    return this.session.tell(Command.Tare, TareStep.Now, axes | (basis << 8));
  }

  /** Writes the tare to flash, in place of any permanent mounting. */
  saveTare(): Status {
    const status = this.session.tell(Command.Tare, TareStep.Persist);
    // The saved tare includes the live mounting, which would undo it if it were restored.
    if (status == Status.Ok) this.mounting = 0;
    return status;
  }

  /** Undoes the live tare and mounting. A saved one returns at the next reset. */
  clearTare(): Status {
    return this.reorient(0);
  }

  /** Undoes the saved tare and mounting as well. */
  clearSavedTare(): Status {
    const status = this.clearTare();
    return status == Status.Ok ? this.saveTare() : status;
  }

  /**
   * Turns all outputs to match how the device is mounted, for as long as the driver runs. The
   * quaternion is the hub's own, as in the data sheet's table: for a rotation (w, x, y, z) from the
   * chip's axes to the body's, it is (w, -y, -x, z).
   */
  setMounting(mounting: Quaternion): Status {
    return this.takeUnit(mounting) ? this.reorient(this.packedUnit) : Status.InvalidArgument;
  }

  /** As `setMounting`, from the directions of the chip's axes. */
  setMountingAxes(mounting: Mounting): Status {
    return this.setMounting(this.recordOf(mounting));
  }

  /** As `saveMounting`, from the directions of the chip's axes. */
  saveMountingAxes(mounting: Mounting): Status {
    return this.saveMounting(this.recordOf(mounting));
  }

  /** @internal At start-up: a live mounting, which is in force from the first sample. */
  presetMounting(mounting: Mounting): void {
    this.unit.copy(this.recordOf(mounting));
    this.mounting = this.packedUnit;
  }

  /** Writes the mounting to flash, reads it back, and resets the hub so that it takes effect. */
  saveMounting(mounting: Quaternion): Status {
    if (!this.takeUnit(mounting)) return Status.InvalidArgument;
    const session = this.session;
    let status = session.begin();
    if (status != Status.Ok) return status;
    const unit = this.unit.copy(mounting).normalise();
    const values = this.words.values;
    values[0] = toQ32(unit.x, 30);
    values[1] = toQ32(unit.y, 30);
    values[2] = toQ32(unit.z, 30);
    values[3] = toQ32(unit.w, 30);
    this.words.length = QUATERNION_WORDS;
    status = this.records.writeCheckedInRequest(
      FlashRecord.SystemOrientation,
      this.words,
      this.readBack,
    );
    if (status == Status.Ok) this.mounting = 0;
    return session.endInReset(
      status == Status.Ok ? session.sendExecutable(Executable.Reset) : status,
    );
  }

  /** @internal For the supervisor, within a request. */
  restore(): Status {
    if (this.mounting == 0) return Status.Ok;
    return this.session.sendCommand(Command.Tare, TareStep.Reorient, this.mounting);
  }

  private get packedUnit(): u64 {
    const unit = this.unit;
    return partAt(unit.x, 0) | partAt(unit.y, 16) | partAt(unit.z, 32) | partAt(unit.w, 48);
  }

  private recordOf(mounting: Mounting): Quaternion {
    const rotation = mounting.toQuaternion(this.record);
    return rotation.set(rotation.w, -rotation.y, -rotation.x, rotation.z);
  }

  private takeUnit(quaternion: Quaternion): bool {
    const length = quaternion.length();
    this.unit.copy(quaternion).normalise();
    return length > 0 && isFinite(length);
  }

  private reorient(mounting: u64): Status {
    const status = this.session.tell(Command.Tare, TareStep.Reorient, mounting);
    if (status == Status.Ok) this.mounting = mounting;
    return status;
  }
}

function partAt(part: f32, shift: u64): u64 {
  return (<u64>(<u16>toQ16(part, 14))) << shift;
}
