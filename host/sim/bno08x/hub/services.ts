import { hex } from "../../../checks.js";
import { MotionState } from "../../motion/motion.js";
import { viewOf } from "../bytes.js";
import { BOOT_US, type Chip, ResetCause } from "../program.js";
import type { SensorType } from "../sensors/catalogue.js";
import { Measurements } from "../sensors/measurements.js";
import type { ReportOutbox } from "../sensors/report-outbox.js";
import { Sampler } from "../sensors/sampler.js";
import { States } from "../sensors/states.js";
import { Channel } from "../shtp.js";
import { Calibration } from "./calibration.js";
import { Commands, INITIALISED } from "./commands.js";
import { Features } from "./features.js";
import { FlashService } from "./flash-service.js";
import type { Flash } from "./flash.js";
import { OutputFrame } from "./output-frame.js";
import { productIdCargos } from "./product-ids.js";
import { Replies, REPLY_US } from "./replies.js";
import { Transport } from "./transport.js";

/** From the advertisement to the two reset notices, as on real devices. */
const NOTICE_DELAY_US = 64_000;
export const RESET_COMPLETE = 1;
const RESET = 1;
const ON = 2;
const SLEEP = 3;

type Handler = readonly [lengthBytes: number, handle: (request: DataView) => void];

/** All of the hub that a reset wipes. It is made afresh at each boot, and routes what is written. */
export class Services {
  readonly replies: Replies;
  readonly transport: Transport;
  readonly calibration: Calibration;
  readonly features: Features;
  private readonly handlers: Partial<Record<number, Handler>>;

  constructor(
    private readonly chip: Chip,
    types: readonly SensorType[],
    flash: Flash,
    private readonly outbox: ReportOutbox,
    cause: ResetCause,
    bootUs: number,
  ) {
    const atBoot = new MotionState();
    chip.motion.stateAt(bootUs, atBoot);
    const frame = new OutputFrame(flash, atBoot.orientation);
    const replies = (this.replies = new Replies(chip.clock));
    const calibration = (this.calibration = new Calibration(flash));
    const measurements = new Measurements(chip, frame, calibration, bootUs);
    const states = new States(measurements.state, calibration);
    const sampler = new Sampler(chip, measurements, states, outbox);
    const features = (this.features = new Features(chip, types, sampler, replies));
    const commands = new Commands({
      chip,
      cause,
      replies,
      features,
      calibration,
      frame,
      measurements,
    });
    const records = new FlashService(chip.clock, flash, replies);
    this.transport = new Transport(types, replies, chip.refuse);
    this.handlers = {
      0xfd: [17, (request) => features.set(request)],
      0xfe: [2, (request) => features.tell(request.getUint8(1))],
      0xf0: [2, (request) => this.flush(request.getUint8(1))],
      0xf9: [2, () => productIdCargos(chip.model, cause).forEach((ids) => replies.control(ids))],
      0xf2: [12, (request) => commands.handle(request)],
      0xf4: [8, (request) => records.read(request)],
      0xf7: [6, (request) => records.beginWrite(request)],
      0xf6: [12, (request) => records.writeWords(request)],
    };
    this.announce(bootUs + BOOT_US);
  }

  receive(transfer: Uint8Array): void {
    const cargo = this.transport.unpack(transfer);
    if (cargo === null) return;
    const channel = transfer[2] as Channel;
    this.chip.logWrite(channel, cargo);
    if (channel === Channel.Transport) this.transport.handle(cargo);
    else if (channel === Channel.Executable) this.execute(cargo[0] as number);
    else this.control(viewOf(cargo));
  }

  private announce(awakeUs: number): void {
    this.replies.holdUntil(awakeUs);
    this.transport.advertise(true);
    this.replies.holdUntil(awakeUs + NOTICE_DELAY_US);
    this.replies.control(INITIALISED);
    this.replies.send(Channel.Executable, [RESET_COMPLETE]);
  }

  private execute(command: number): void {
    if (command === RESET) return this.chip.reset(ResetCause.Internal);
    if (command !== ON && command !== SLEEP) {
      return this.chip.refuse("request", `channel 1 has no command ${hex(command)}`);
    }
    this.features.setAsleep(command === SLEEP);
    this.outbox.setAsleep(command === SLEEP);
  }

  private control(request: DataView): void {
    const id = request.getUint8(0);
    const handler = this.handlers[id];
    if (handler === undefined) {
      return this.chip.refuse("request", `channel 2 has no request ${hex(id)}`);
    }
    const [lengthBytes, handle] = handler;
    if (request.byteLength >= lengthBytes) return handle(request);
    const message = `request ${hex(id)} has ${lengthBytes} bytes, not ${request.byteLength}`;
    this.chip.refuse("request", message);
  }

  private flush(id: number): void {
    this.outbox.flush(id, this.features.find(id), this.chip.clock.nowUs() + REPLY_US);
  }
}
