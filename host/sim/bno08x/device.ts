import type { Bno08xWiring } from "../../imu/wiring.js";
import type { Clock } from "../../time/clock.js";
import { between } from "../checks.js";
import { remember } from "../history.js";
import type { Motion } from "../motion/motion.js";
import { Noise } from "../motion/noise.js";
import { tumblingMotion } from "../motion/tumbling.js";
import type { SimulatedI2cBus } from "../parts/i2c-bus.js";
import { SimulatedPin } from "../parts/pin.js";
import { Random } from "../random.js";
import { Hub } from "./hub/hub.js";
import { createLink, type SimulatedBus } from "./link/create.js";
import { DEFAULT_ADDRESS } from "./link/i2c.js";
import type { Link } from "./link/link.js";
import {
  type Bno08xModel,
  BOOT_US,
  type Chip,
  MODELS,
  type Program,
  ResetCause,
} from "./program.js";
import { RvcStream } from "./rvc-stream.js";
import { Tally } from "./tally.js";
import type { Refuse, Bno08xViolation } from "./violations.js";

/** Every `FaultKind`, as a list. */
export const FAULT_KINDS = ["reset", "stall", "bitflip", "nak", "unplug", "replug"] as const;
/** The faults that can be injected into a simulated IMU. */
export type FaultKind = (typeof FAULT_KINDS)[number];

/** The bus, motion and quirks of a `SimulatedBno08x`. */
export interface SimulatedBno08xOptions {
  clock: Clock;
  /** The default is I2C. */
  bus?: SimulatedBus;
  /** The default is `tumblingMotion()`. */
  motion?: Motion;
  /** Decides the noise, the flipped bits and the serial number. The default is 1. */
  seed?: number;
  /**
   * Deviations of 0.02 m/s², 0.002 rad/s, 0.3 µT and half a quaternion step. False gives readings
   * that differ from the truth only by rounding.
   */
  noise?: boolean;
  /** The default is the BNO085. */
  model?: Bno08xModel;
  /** Provides all 40 report types, even those that no BNO08x has. */
  allReports?: boolean;
  /** True sends a tap and a shake report in every period, with no flag if nothing happened. */
  idleReports?: boolean;
  /** How much too fast it samples, from -2 to 2. The BNO080 of the real captures has about -0.17. */
  oscillatorErrorPercent?: number;
  /** On I2C: 0x4a (the default) or 0x4b. */
  address?: number;
  /** On I2C: a bus to join, instead of having one to itself. */
  sharedBus?: SimulatedI2cBus;
  /**
   * How long a watched INT may go unserved before the device resets. The default is 1 s. `Infinity`
   * turns the watchdog off.
   */
  watchdogUs?: number;
  /** The pause needed between bytes from the host. The default is 100; use 0 behind a pipe. */
  uartByteGapUs?: number;
}

/** A cargo that the host wrote, without its header. */
export interface HostCargo {
  timeUs: number;
  channel: number;
  bytes: Uint8Array;
}

function checkOptions({ address, model, watchdogUs }: SimulatedBno08xOptions): void {
  if (address !== undefined && address !== 0x4a && address !== 0x4b) {
    throw new RangeError("a BNO08x's address is 0x4a or 0x4b");
  }
  if (model !== undefined && !MODELS.includes(model)) {
    throw new RangeError(`a model is one of ${MODELS.join(", ")}, not ${model}`);
  }
  if (watchdogUs !== undefined && !(watchdogUs > 0)) {
    throw new RangeError("watchdogUs must be above 0; Infinity turns the watchdog off");
  }
}

/**
 * A BNO08x on one of its four interfaces. It powers on when it is made. Its `wiring` suits
 * `Bno08x.open`. For firmware, `simulatedBoard` has one, and for a raw chip there is
 * `SimulatedImu`.
 *
 * @example
 * ```ts
 * const clock = new VirtualClock();
 * const device = new SimulatedBno08x({ clock, bus: "spi" });
 * const imu = await Bno08x.open(device.wiring, { clock });
 * device.inject("reset");
 * await clock.sleep(1_000_000);
 * await imu.close();
 * ```
 */
export class SimulatedBno08x {
  readonly wiring: Bno08xWiring;
  readonly motion: Motion;
  /** The latest things that the device refused, oldest first. */
  readonly violations: Bno08xViolation[] = [];
  /** The latest cargos that the device accepted, oldest first. */
  readonly hostCargos: HostCargo[] = [];

  private readonly clock: Clock;
  private readonly random: Random;
  private readonly program: Program;
  private readonly link: Link;
  private readonly resetPin: SimulatedPin;
  private readonly sent = new Tally();
  private readonly dropped = new Tally();
  private boots = 0;
  private lostPower = true;

  constructor(options: SimulatedBno08xOptions) {
    const { clock, bus = "i2c", address = DEFAULT_ADDRESS, sharedBus } = options;
    const { watchdogUs = 1_000_000, uartByteGapUs = 100 } = options;
    checkOptions(options);
    this.clock = clock;
    this.motion = options.motion ?? tumblingMotion();
    this.random = new Random(options.seed ?? 1);
    const chip = this.makeChip(options);
    this.program = bus === "rvc" ? new RvcStream(chip) : new Hub(chip);
    this.link = createLink(bus, {
      clock,
      endpoint: this.program,
      address,
      rules: {
        refuse: this.refuse,
        uartByteGapUs,
        watchdogUs,
        onWatchdog: () => this.restart(ResetCause.Watchdog),
        onModePinLow: () => this.checkFirstBoot(),
      },
    });
    this.resetPin = new SimulatedPin(clock, true);
    this.resetPin.watch(() => this.restart(ResetCause.External));
    this.wiring = { ...this.link.wiring(), reset: this.resetPin };
    if (sharedBus !== undefined && this.wiring.i2c !== undefined) {
      sharedBus.attach(address, this.wiring.i2c);
      this.wiring.i2c = sharedBus;
    }
    this.restart(ResetCause.PowerOn);
  }

  /** How often the device has begun to boot, counting the first time. */
  get bootCount(): number {
    return this.boots;
  }

  /** Samples of one report, or of all, whose cargo went out whole. RVC frames have id 0. */
  samplesSent(reportId?: number): number {
    return this.sent.of(reportId);
  }

  /** Samples that were made but never left whole: lost to a full queue, a stall or a reset. */
  samplesDropped(reportId?: number): number {
    return this.dropped.of(reportId);
  }

  inject(kind: FaultKind): void {
    switch (kind) {
      case "reset":
        return this.restart(ResetCause.Internal);
      case "stall":
        this.program.stall();
        return this.link.replan();
      case "bitflip":
        return this.link.flipBit(this.random);
      case "nak":
        return this.link.failTransactions(2);
      case "unplug":
      case "replug":
        this.link.connected = kind === "replug";
        this.lostPower = true;
        return this.restart(ResetCause.PowerOn);
      default:
        throw new RangeError(`a fault is one of ${FAULT_KINDS.join(", ")}, not ${String(kind)}`);
    }
  }

  private readonly refuse: Refuse = (kind, message) => {
    remember(this.violations, { kind, timeUs: this.clock.nowUs(), message });
  };

  private makeChip(options: SimulatedBno08xOptions): Chip {
    const { clock, model, allReports, noise, oscillatorErrorPercent = 0 } = options;
    return {
      clock,
      model: model ?? "bno085",
      allReports: allReports ?? false,
      idleReports: options.idleReports ?? false,
      isSerial: options.bus === "uart" || options.bus === "rvc",
      speed: 1 + between("oscillatorErrorPercent", oscillatorErrorPercent, -2, 2) / 100,
      serialNumber: this.random.below(2 ** 32),
      motion: this.motion,
      noise: new Noise(this.random.below(2 ** 32), noise ?? true),
      sent: this.sent,
      dropped: this.dropped,
      refuse: this.refuse,
      offer: (timeUs) => this.link.offer(timeUs),
      logWrite: (channel, bytes) =>
        remember(this.hostCargos, { timeUs: clock.nowUs(), channel, bytes }),
      reset: (cause) => this.restart(cause),
    };
  }

  /** A host cannot foresee a later boot, but knows that the device may have got its power with it. */
  private checkFirstBoot(): void {
    if (this.boots !== 1 || this.link.checkModePins()) return;
    this.program.stop();
    this.link.stop();
  }

  /** Stops the device, and boots it unless it is unplugged or held in reset. */
  private restart(cause: ResetCause): void {
    this.program.stop();
    this.link.stop();
    if (!this.link.connected || !this.resetPin.read()) return;
    // Only a reset by pin is the host's choice of moment, so only then is it held to the mode pins.
    if (cause === ResetCause.External && !this.link.checkModePins()) return;
    const nowUs = this.clock.nowUs();
    this.program.start(this.lostPower ? ResetCause.PowerOn : cause, nowUs);
    this.lostPower = false;
    this.boots++;
    this.link.start(nowUs + BOOT_US);
  }
}
