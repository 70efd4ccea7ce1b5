import { hex } from "../../../checks.js";
import { MotionState } from "../../motion/motion.js";
import { padded, u32 } from "../bytes.js";
import { type Chip, ResetCause } from "../program.js";
import type { Measurements } from "../sensors/measurements.js";
import type { Calibration } from "./calibration.js";
import type { Features } from "./features.js";
import type { OutputFrame } from "./output-frame.js";
import type { Replies } from "./replies.js";

enum Command {
  Errors = 0x01,
  Counters,
  Tare,
  Initialise,
  SaveCalibration = 0x06,
  Calibration,
  PeriodicSave = 0x09,
  Oscillator,
  ClearCalibration,
  Turntable,
  MotionIntent = 0x0e,
}

const RESPONSE = 0xf1;
const RESPONSE_BYTES = 16;
const UNPROMPTED = 0x80;
const PARAMETERS_AT = 3;
const OK = 0;
const FAILED = 1;
const WHOLE_HUB = 1;
const CRYSTAL = 1;
const HEADING_ONLY = 0x04;
const ALL_AXES = 0x07;
const ERROR_SOURCE_CHIP = 4;
const NO_MORE_ERRORS = 255;

/** The first of the two notices that follow every reset. It is response number 0. */
export const INITIALISED = padded(
  [RESPONSE, 0, UNPROMPTED | Command.Initialise, 0, 0, OK, WHOLE_HUB],
  RESPONSE_BYTES,
);

/** The parts of the hub that commands act on. */
export interface CommandTargets {
  chip: Chip;
  cause: ResetCause;
  replies: Replies;
  features: Features;
  calibration: Calibration;
  frame: OutputFrame;
  measurements: Measurements;
}

/** The results of each response, in order. */
type Results = number[][];

export class Commands {
  private responseSequence = 1;
  private turntableStarted = false;

  constructor(private readonly hub: CommandTargets) {}

  handle(request: DataView): void {
    const sequence = request.getUint8(1);
    const command = request.getUint8(2);
    const parameters = new DataView(request.buffer, request.byteOffset + PARAMETERS_AT);
    this.carryOut(command, parameters).forEach((results, index) => {
      const header = [RESPONSE, this.responseSequence++ & 0xff, command, sequence, index];
      this.hub.replies.control(padded([...header, ...results], RESPONSE_BYTES));
    });
  }

  private carryOut(command: Command, parameters: DataView): Results {
    const { chip, calibration } = this.hub;
    const first = parameters.getUint8(0);
    switch (command) {
      case Command.Errors:
        return this.listErrors();
      case Command.Counters:
        return this.counters(first === 1, parameters.getUint8(1));
      case Command.Tare:
        return this.tare(first, parameters);
      case Command.Initialise:
        if (first === WHOLE_HUB) this.hub.features.turnAllOff();
        return [[first === WHOLE_HUB ? OK : FAILED, first]];
      case Command.SaveCalibration:
        calibration.save();
        return [[OK]];
      case Command.Calibration:
        return this.configureCalibration(parameters);
      case Command.PeriodicSave:
        calibration.savesPeriodically = first === 0;
        return [];
      case Command.Oscillator:
        return [[CRYSTAL]];
      case Command.ClearCalibration:
        calibration.snapshot = null;
        chip.reset(ResetCause.Internal);
        return [];
      case Command.Turntable: {
        const inOrder = first === 0 || this.turntableStarted;
        this.turntableStarted = first === 0;
        return [[first, inOrder ? OK : FAILED]];
      }
      case Command.MotionIntent:
        if (chip.model !== "bno086" && !chip.allReports) break;
        this.hub.measurements.motionIntent = first;
        return [];
    }
    return this.refuse(`the device has no command ${hex(command)}`);
  }

  /** The only error ever logged is a watchdog reset, which passes any limit of severity. */
  private listErrors(): Results {
    const end = [0, 0, NO_MORE_ERRORS];
    return this.hub.cause === ResetCause.Watchdog ? [[0, 0, ERROR_SOURCE_CHIP, 1], end] : [end];
  }

  private counters(clear: boolean, id: number): Results {
    const sensor = this.hub.features.find(id);
    if (clear) {
      if (sensor !== undefined) sensor.offered = sensor.accepted = 0;
      return [];
    }
    // A sensor is offered samples only while it is on, and tries to send all that it accepts.
    const counts = [...u32(sensor?.offered ?? 0), ...u32(sensor?.accepted ?? 0)];
    const results = [id, Number(sensor !== undefined), 0, ...counts];
    return [results, results];
  }

  private tare(action: number, parameters: DataView): Results {
    const { frame } = this.hub;
    const part = (at: number): number => parameters.getInt16(at, true);
    if (action === 0) return this.tareNow(parameters.getUint8(1), parameters.getUint8(2));
    if (action === 1) frame.persist();
    else if (action === 2) frame.reorient({ w: part(7), x: part(1), y: part(3), z: part(5) });
    else this.refuse(`the tare command has no action ${action}`);
    return [];
  }

  private tareNow(axes: number, basis: number): Results {
    const { chip, frame } = this.hub;
    const isGame = [false, true, false, frame.gyroVectorFollowsGame, false, true][basis];
    if (isGame === undefined) return this.refuse(`a tare has no basis ${basis}`);
    if (axes !== HEADING_ONLY && axes !== ALL_AXES) {
      return this.refuse(`a tare takes all axes or only Z, not ${hex(axes)}`);
    }
    const state = new MotionState();
    chip.motion.stateAt(chip.clock.nowUs(), state);
    frame.tare(state.orientation, isGame, axes === HEADING_ONLY);
    return [];
  }

  private configureCalibration(parameters: DataView): Results {
    const { calibration } = this.hub;
    const action = parameters.getUint8(3);
    const isOn = (at: number): boolean => parameters.getUint8(at) !== 0;
    if (action === 0) {
      calibration.enables = {
        accelerometer: isOn(0),
        gyroscope: isOn(1),
        magnetometer: isOn(2),
        planar: isOn(4),
        onTable: isOn(5),
      };
    }
    const { accelerometer, gyroscope, magnetometer, planar, onTable } = calibration.enables;
    const enables = [accelerometer, gyroscope, magnetometer, planar, onTable].map(Number);
    return [[action <= 1 ? OK : FAILED, ...enables]];
  }

  private refuse(message: string): Results {
    this.hub.chip.refuse("request", message);
    return [];
  }
}
