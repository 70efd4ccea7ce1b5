import type { UartPort } from "../../board/board.js";
import type { Alarm } from "../../time/alarm.js";
import type { Clock } from "../../time/clock.js";
import { finite, noOthers, oneOf, whole } from "../checks.js";
import { Random } from "../random.js";
import { SentenceLine } from "./line.js";
import { sentencesWithFix, sentencesWithoutFix } from "./sentences.js";
import { travel, type Walk, type WalkState } from "./walk.js";

const FAULTS = ["loseFix", "regainFix", "garble", "unplug", "replug"] as const;
/** The faults that can be injected into a `SimulatedGps`. */
export type GpsFault = (typeof FAULTS)[number];

const PERIOD_US = 1_000_000;
/** How much of its error a fix passes to the next: real errors drift over a minute or so. */
const PERSISTENCE = Math.exp(-1 / 60);
const VERTICAL_NOISE_RATIO = 1.5;

/** Options for a `SimulatedGps`. */
export interface SimulatedGpsOptions {
  clock: Clock;
  /** It is asked where it is at the clock's time. */
  walk: Walk;
  /** How long a cold start takes. The default is 3 s. */
  firstFixUs?: number;
  /**
   * The standard deviation of the error to the north and to the east, which drifts over about a
   * minute. In height it is 1.5 times that. The default is 0.
   */
  noiseM?: number;
  seed?: number;
}

/** A GPS module that is carried on a walk, and reports once a second at 9600 baud. */
export class SimulatedGps {
  readonly uart: UartPort;
  private readonly clock: Clock;
  private readonly walk: Walk;
  private readonly firstFixUs: number;
  private readonly noiseM: number;
  private readonly random: Random;
  private readonly line: SentenceLine;
  private readonly tick: Alarm;
  /** North, east and up, in standard deviations. */
  private errors: number[];
  /** Null while it is unplugged. */
  private poweredUs: number | null = null;
  private isSkyHidden = false;
  private garbledEpochs = 0;

  constructor(options: SimulatedGpsOptions) {
    const { clock, walk, firstFixUs = 3_000_000, noiseM = 0, seed = 1, ...others } = options;
    noOthers(others);
    this.clock = clock;
    this.walk = walk;
    this.firstFixUs = finite("firstFixUs", firstFixUs, 0);
    this.noiseM = finite("noiseM", noiseM, 0);
    this.random = new Random(whole("seed", seed));
    this.errors = Array.from({ length: 3 }, () => this.random.normal());
    this.uart = this.line = new SentenceLine(clock);
    this.tick = clock.alarm(() => this.report());
    this.powerUp();
  }

  /** `garble` flips a bit in each sentence of the next epoch. After `replug` it starts cold. */
  inject(fault: GpsFault): void {
    oneOf("fault", fault, FAULTS);
    if (fault === "garble") this.garbledEpochs++;
    else if (fault === "unplug") this.powerDown();
    else if (fault === "replug") this.powerUp();
    else this.isSkyHidden = fault === "loseFix";
  }

  private powerUp(): void {
    if (this.poweredUs !== null) return;
    this.poweredUs = this.clock.nowUs();
    this.tick.set(Math.ceil(this.poweredUs / PERIOD_US) * PERIOD_US);
  }

  private powerDown(): void {
    this.poweredUs = null;
    this.tick.cancel();
    this.line.send([], this.clock.nowUs());
  }

  private report(): void {
    // A real clock rings late, by whole epochs if nothing has been waiting on it.
    const nowUs = this.clock.nowUs();
    const epochUs = Math.floor(nowUs / PERIOD_US) * PERIOD_US;
    this.tick.set(epochUs + PERIOD_US);
    const sentences = this.describe(epochUs).map((text) => new TextEncoder().encode(text));
    if (this.garbledEpochs > 0) {
      this.garbledEpochs--;
      for (const bytes of sentences) this.flipBit(bytes);
    }
    this.line.send(sentences, nowUs);
  }

  private describe(epochUs: number): string[] {
    const state = this.walk.at(epochUs);
    const poweredForUs = epochUs - (this.poweredUs ?? epochUs);
    // The time is known from one satellite, before there are enough for a position.
    if (poweredForUs < this.firstFixUs / 2) return sentencesWithoutFix(null);
    if (poweredForUs < this.firstFixUs || this.isSkyHidden) return sentencesWithoutFix(state.utcMs);
    return sentencesWithFix(this.measure(state));
  }

  private measure(state: WalkState): WalkState {
    const fresh = Math.sqrt(1 - PERSISTENCE ** 2);
    this.errors = this.errors.map((error) => PERSISTENCE * error + fresh * this.random.normal());
    const [northM = 0, eastM = 0, upM = 0] = this.errors.map((error) => error * this.noiseM);
    const azimuthDegrees = (Math.atan2(eastM, northM) * 180) / Math.PI;
    const { latitude, longitude } = travel(state, azimuthDegrees, Math.hypot(northM, eastM));
    const elevationM = state.elevationM + VERTICAL_NOISE_RATIO * upM;
    return { ...state, latitude, longitude, elevationM };
  }

  /** Keeps to the part that the checksum covers. */
  private flipBit(bytes: Uint8Array): void {
    const at = 1 + this.random.below(bytes.length - "$*hh\r\n".length);
    bytes[at] = (bytes[at] ?? 0) ^ (1 << this.random.below(8));
  }
}
