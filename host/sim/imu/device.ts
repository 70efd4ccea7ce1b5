import type { I2cBus, Pin, SpiDevice } from "../../board/board.js";
import { FAULT_KINDS, type FaultKind } from "../bno08x/device.js";
import { remember } from "../history.js";
import type { Motion } from "../motion/motion.js";
import { tumblingMotion } from "../motion/tumbling.js";
import { Random } from "../random.js";
import type { SimulatedChip } from "./catalogue.js";
import { between } from "../checks.js";
import type { ChipContext } from "./chip.js";
import { Element } from "./element.js";
import { i2cFace } from "./i2c.js";
import { chooseModel, type SimulatedImuOptions } from "./options.js";
import { Port, type PortOptions } from "./port.js";
import { spiFace } from "./spi.js";
import { Timeline } from "./timeline.js";
import type { ImuViolation } from "./violations.js";

/** The bus and the interrupt line of a `SimulatedImu`, for `Sensors.open`. */
export interface SimulatedImuWiring {
  i2c?: I2cBus;
  address?: number;
  spi?: SpiDevice;
  /** The chip's first interrupt pin. */
  interrupt: Pin;
}

/** An IMU that gives raw readings, down to its registers. It powers on when it is made. */
export class SimulatedImu {
  readonly chip: SimulatedChip;
  readonly wiring: SimulatedImuWiring;
  readonly motion: Motion;

  private readonly refused: ImuViolation[] = [];
  private readonly context: ChipContext;
  private readonly timeline: Timeline;
  private readonly port: Port;

  constructor(options: SimulatedImuOptions) {
    const model = chooseModel(options);
    const { clock, bus = "i2c", oscillatorErrorPercent = 0 } = options;
    const random = new Random(options.seed ?? 1);
    const startUs = clock.nowUs();
    const refuse: ChipContext["refuse"] = (kind, message) =>
      remember(this.refused, { kind, timeUs: this.timeline.chip.nowUs, message });
    this.chip = options.chip;
    this.motion = options.motion ?? tumblingMotion();
    this.context = {
      model,
      element: new Element(this.motion, startUs, random.below(2 ** 32), options),
      bus,
      identity: options.identity ?? model.identity,
      hasFactoryCodes: options.factoryCodes ?? true,
      isEarlyRevision: options.earlyRevision ?? false,
      speed: 1 + between("oscillatorErrorPercent", oscillatorErrorPercent, -15, 15) / 100,
      startUs,
      wasCommanded: false,
      refuse,
    };
    const timeline = (this.timeline = new Timeline(clock, model.create(this.context)));
    this.motion.beforeForgetting?.(() => timeline.catchUp());
    const portOptions = { timeline, model, random, refuse, reset: () => this.restart(true) };
    this.port = new Port(portOptions);
    if (options.booted !== true) this.port.restart(startUs + model.powerOnUs, true);
    this.wiring = {
      ...this.connect(options, portOptions),
      interrupt: { read: () => timeline.readLine(), watch: (onEdge) => timeline.watchLine(onEdge) },
    };
  }

  /** The latest things that the chip refused or mishandled, oldest first. */
  get violations(): ImuViolation[] {
    this.timeline.catchUp();
    return this.refused;
  }

  /** Readings so far, read or not. The accelerometer's and the gyroscope's count one each. */
  get samplesMade(): number {
    this.timeline.catchUp();
    return this.context.element.readingCount;
  }

  inject(kind: FaultKind): void {
    const { timeline, port } = this;
    timeline.catchUp();
    switch (kind) {
      case "reset":
        return this.restart(false);
      case "stall":
        timeline.chip.isStalled = true;
        return timeline.changed();
      case "bitflip":
        port.flipsBit = true;
        return;
      case "nak":
        port.failuresLeft = 2;
        return;
      case "unplug":
        timeline.isPowered = false;
        port.restart(Infinity, false);
        return timeline.changed();
      case "replug":
        timeline.isPowered = true;
        return this.restart(false);
      default:
        throw new RangeError(`a fault is one of ${FAULT_KINDS.join(", ")}, not ${String(kind)}`);
    }
  }

  private connect(
    options: SimulatedImuOptions,
    portOptions: PortOptions,
  ): Omit<SimulatedImuWiring, "interrupt"> {
    const { model, bus } = this.context;
    if (bus === "spi" && model.spi) return { spi: spiFace(this.port, model.spi, portOptions) };
    const { address = model.addresses[0], sharedBus, largestTransferBytes } = options;
    const i2c = i2cFace(this.port, address, largestTransferBytes);
    sharedBus?.attach(address, i2c);
    return { i2c: sharedBus ?? i2c, address };
  }

  private restart(wasCommanded: boolean): void {
    const { timeline, context } = this;
    if (!timeline.isPowered) return;
    const { model } = context;
    const startUs = timeline.chip.nowUs;
    timeline.chip = model.create({ ...context, startUs, wasCommanded });
    this.port.restart(startUs + (wasCommanded ? model.resetUs : model.powerOnUs), wasCommanded);
    timeline.changed();
  }
}
