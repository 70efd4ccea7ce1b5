import type { Clock } from "../../time/clock.js";
import type { Motion } from "../motion/motion.js";
import type { Noise } from "../motion/noise.js";
import type { Endpoint } from "./link/link.js";
import type { Channel } from "./shtp.js";
import type { Tally } from "./tally.js";
import type { Refuse } from "./violations.js";

/** From the end of a reset until the device first speaks. */
export const BOOT_US = 100_000;

export const MODELS = ["bno080", "bno085", "bno086"] as const;
/** The members of the BNO08x family. */
export type Bno08xModel = (typeof MODELS)[number];

/** Numbered as in the product id. */
export enum ResetCause {
  PowerOn = 1,
  Internal,
  Watchdog,
  External,
}

/** What a program may use of the chip that it runs on. */
export interface Chip {
  readonly clock: Clock;
  readonly model: Bno08xModel;
  readonly allReports: boolean;
  readonly idleReports: boolean;
  /** Whether it sends unasked, so that a host may time samples by when they come. */
  readonly isSerial: boolean;
  /** The oscillator's rate over its nominal rate. */
  readonly speed: number;
  readonly serialNumber: number;
  readonly motion: Motion;
  readonly noise: Noise;
  readonly sent: Tally;
  readonly dropped: Tally;
  readonly refuse: Refuse;
  /** Has the link look for a cargo. The host may run during the call, so make it last. */
  offer(timeUs: number): void;
  logWrite(channel: Channel, bytes: Uint8Array): void;
  reset(cause: ResetCause): void;
}

/** What the chip runs: the sensor hub, or the RVC stream. */
export interface Program extends Endpoint {
  start(cause: ResetCause, timeUs: number): void;
  stop(): void;
  /** Sends no more reports until the next start. */
  stall(): void;
}
