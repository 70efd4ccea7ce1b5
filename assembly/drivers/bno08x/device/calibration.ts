import { Slot } from "../../../base/slot";
import { Status } from "../../../base/status";
import { Command, Executable } from "../sh2/messages";
import { FlashRecord, FlashRecords } from "./records";
import { FLASH_TIMEOUT_US, Session } from "./session";
import { Words } from "./words";

/**
 * What the hub calibrates as it runs, as bits to combine.
 * @shared
 */
export enum Calibrate {
  Accelerometer = 1,
  Gyroscope = 2,
  Magnetometer = 4,
  /** The accelerometer, for a device that only ever turns about its upright axis. */
  Planar = 8,
  /** The gyroscope, whenever the device lies on a table. */
  OnTable = 16,
}

const ALL_BITS = 31;
const HUB_DEFAULT = -1;
/** The fourth parameter turns the command into a question. */
const ASK: u64 = 1 << 16;

/** Dynamic calibration. What is set here is restored after a reset. */
@final
export class Calibration {
  private enabled: i32 = HUB_DEFAULT;
  private periodicSave: i32 = HUB_DEFAULT;

  /** @internal */
  constructor(
    private session: Session,
    private records: FlashRecords,
  ) {}

  /** Turns on the `Calibrate` bits given, and the others off. */
  enable(bits: i32): Status {
    if (<u32>bits > <u32>ALL_BITS) return Status.InvalidArgument;
    let status = this.session.begin();
    if (status != Status.Ok) return status;
    status = this.sendEnables(bits);
    if (status == Status.Ok) this.enabled = bits;
    return this.session.end(status);
  }

  /** Asks the hub which `Calibrate` bits are on. */
  status(into: Slot<i32>): Status {
    const session = this.session;
    let status = session.begin();
    if (status != Status.Ok) return status;
    status = this.checked(session.ask(Command.Calibration, 0, ASK));
    into.value = 0;
    for (let bit = 0; bit < 5 && status == Status.Ok; bit++) {
      if (session.result(1 + bit) != 0) into.value |= 1 << bit;
    }
    return session.end(status);
  }

  /** Writes the calibration that the hub has reached to its flash. */
  save(): Status {
    const session = this.session;
    const status = session.begin();
    if (status != Status.Ok) return status;
    return session.end(this.checked(session.ask(Command.SaveCalibration, 0, 0, FLASH_TIMEOUT_US)));
  }

  /** Whether the hub saves its calibration by itself from time to time. */
  setPeriodicSave(on: bool): Status {
    const status = this.session.tell(Command.PeriodicSave, <i32>!on);
    if (status == Status.Ok) this.periodicSave = <i32>on;
    return status;
  }

  /** Forgets the calibration, saved and live. The hub resets twice. */
  clear(): Status {
    const session = this.session;
    let status = session.begin();
    if (status == Status.Ok) status = session.endInReset(session.sendExecutable(Executable.Reset));
    return status == Status.Ok ? this.replace(null) : status;
  }

  /** Saves the calibration, and copies the record out, to be kept elsewhere. */
  exportTo(into: Words): Status {
    const status = this.save();
    return status == Status.Ok ? this.records.read(FlashRecord.DynamicCalibration, into) : status;
  }

  /** Puts back a record that `exportTo` gave. The hub resets. */
  importFrom(words: Words): Status {
    return words.length > 0 ? this.replace(words) : Status.InvalidArgument;
  }

  /** @internal For the supervisor, within a request. */
  restore(): Status {
    const status = this.enabled == HUB_DEFAULT ? Status.Ok : this.sendEnables(this.enabled);
    if (status != Status.Ok || this.periodicSave == HUB_DEFAULT) return status;
    return this.session.sendCommand(Command.PeriodicSave, 1 - this.periodicSave);
  }

  /** An ordinary reset would write the calibration in RAM over the record, so this clears it. */
  private replace(words: Words | null): Status {
    const session = this.session;
    let status = session.begin();
    if (status != Status.Ok) return status;
    status = this.records.writeInRequest(FlashRecord.DynamicCalibration, words);
    return session.endInReset(
      status == Status.Ok ? session.sendCommand(Command.ClearCalibrationAndReset) : status,
    );
  }

  private sendEnables(bits: i32): Status {
    const rest =
      flagAt(bits, Calibrate.Gyroscope, 0) |
      flagAt(bits, Calibrate.Magnetometer, 1) |
      flagAt(bits, Calibrate.Planar, 3) |
      flagAt(bits, Calibrate.OnTable, 4);
    return this.checked(
      this.session.ask(Command.Calibration, bits & Calibrate.Accelerometer, rest),
    );
  }

  private checked(status: Status): Status {
    return status == Status.Ok && this.session.result(0) != 0 ? Status.DeviceRefused : status;
  }
}

function flagAt(bits: i32, flag: Calibrate, byteIndex: i32): u64 {
  return (<u64>((bits & flag) != 0)) << (8 * byteIndex);
}
