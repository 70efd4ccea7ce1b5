import {
  Bno08x,
  HubCounters,
  HubError,
  SensorMetadata,
  Mounting,
  Oscillator,
  Quaternion,
  Records,
  ReportOptions,
  Slot,
  Status,
  Words,
} from "tickwork/assembly";
import { BRIDGE_WORDS, BridgeCall, mailbox } from "./mailbox";
import { give, values } from "./server";

const MOST_ERRORS = 64;

const words = new Words(BRIDGE_WORDS);
const options = new ReportOptions();
const mounting = new Quaternion();
const axes = new Mounting();
const metadata = new SensorMetadata();
const errors = new Records<HubError>(MOST_ERRORS);
const counters = new HubCounters();
const number = new Slot<i32>();

mailbox.words = changetype<usize>(words.values);

function enable(imu: Bno08x, sensor: i32): Status {
  options.batchUs = <i64>values[2];
  options.changeThreshold = <f32>values[3];
  options.absoluteThreshold = values[4] != 0;
  options.wake = values[5] != 0;
  options.alwaysOn = values[6] != 0;
  options.sensorSpecific = <u32>values[7];
  return imu.enable(sensor, <i64>values[1], options);
}

function givenMounting(): Quaternion {
  return mounting.set(<f32>values[0], <f32>values[1], <f32>values[2], <f32>values[3]);
}

/** The host has checked them. */
function givenAxes(): Mounting {
  axes.set(<i32>values[0], <i32>values[1], <i32>values[2]);
  return axes;
}

function givenWords(count: f64): Words {
  words.length = <i32>count;
  return words;
}

export function perform(imu: Bno08x, call: BridgeCall): Status {
  const first = <i32>values[0];
  const diagnostics = imu.diagnostics;
  switch (call) {
    case BridgeCall.Enable:
      return enable(imu, first);
    case BridgeCall.Disable:
      return imu.disable(first);
    case BridgeCall.Flush:
      return imu.flush(first);
    case BridgeCall.Sleep:
      return imu.sleep();
    case BridgeCall.Wake:
      return imu.wake();
    case BridgeCall.Reset:
      return imu.reset();
    case BridgeCall.SetMotionIntent:
      return imu.setMotionIntent(first);
    case BridgeCall.Tare:
      return imu.orientation.tare(first, <i32>values[1]);
    case BridgeCall.SaveTare:
      return imu.orientation.saveTare();
    case BridgeCall.ClearTare:
      return imu.orientation.clearTare();
    case BridgeCall.ClearSavedTare:
      return imu.orientation.clearSavedTare();
    case BridgeCall.SetMounting:
      return imu.orientation.setMounting(givenMounting());
    case BridgeCall.SaveMounting:
      return imu.orientation.saveMounting(givenMounting());
    case BridgeCall.SetMountingAxes:
      return imu.orientation.setMountingAxes(givenAxes());
    case BridgeCall.SaveMountingAxes:
      return imu.orientation.saveMountingAxes(givenAxes());
    case BridgeCall.EnableCalibration:
      return imu.calibration.enable(first);
    case BridgeCall.CalibrationStatus:
      return give(imu.calibration.status(number), 0, number.value);
    case BridgeCall.SaveCalibration:
      return imu.calibration.save();
    case BridgeCall.SetPeriodicSave:
      return imu.calibration.setPeriodicSave(first != 0);
    case BridgeCall.ClearCalibration:
      return imu.calibration.clear();
    case BridgeCall.ExportCalibration:
      return give(imu.calibration.exportTo(words), mailbox.words, words.length);
    case BridgeCall.ImportCalibration:
      return imu.calibration.importFrom(givenWords(values[0]));
    case BridgeCall.ReadRecord:
      return give(imu.records.read(first, words), mailbox.words, words.length);
    case BridgeCall.WriteRecord:
      return imu.records.write(first, givenWords(values[1]));
    case BridgeCall.EraseRecord:
      return imu.records.erase(first);
    case BridgeCall.ReadProductIds:
      return give(
        diagnostics.readProductIds(),
        diagnostics.productIds.addressOfFirst(0),
        diagnostics.productIdCount,
      );
    case BridgeCall.ReadMetadata:
      return give(diagnostics.readMetadata(first, metadata), changetype<usize>(metadata), 1);
    case BridgeCall.ReadSerialNumber:
      return give(diagnostics.readSerialNumber(changetype<Slot<u32>>(number)), 0, number.value);
    case BridgeCall.ReadErrors:
      return give(diagnostics.readErrors(errors, number), errors.addressOfFirst(0), number.value);
    case BridgeCall.ReadCounters:
      return give(diagnostics.readCounters(first, counters), changetype<usize>(counters), 1);
    case BridgeCall.ClearCounters:
      return diagnostics.clearCounters(first);
    case BridgeCall.ReadOscillator:
      return give(
        diagnostics.readOscillator(changetype<Slot<Oscillator>>(number)),
        0,
        number.value,
      );
    default:
      return Status.Unsupported;
  }
}
