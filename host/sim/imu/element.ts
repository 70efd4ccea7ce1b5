import { between, oneOf, vector } from "../checks.js";
import {
  identity,
  normalised,
  type Quaternion,
  seenFrom,
  setVector,
  type Vector,
} from "../motion/geometry.js";
import { Drift } from "../motion/drift.js";
import { type Motion, MotionState, STANDARD_GRAVITY } from "../motion/motion.js";
import { Noise } from "../motion/noise.js";
import { clamp } from "./bits.js";

const SENSOR_KINDS = ["accelerometer", "gyroscope"] as const;
/** The two sensors of a raw chip. */
export type SensorKind = (typeof SENSOR_KINDS)[number];

/** In the chip's axes: m/s² for the accelerometer, rad/s for the gyroscope. */
export type ImuBias = Partial<Record<SensorKind, Partial<Vector>>>;

export interface ElementOptions {
  /** False gives readings that differ from the truth only by bias and rounding. */
  noise?: boolean;
  /** At 25 °C. */
  bias?: ImuBias;
  /** Added to the bias for each degree above 25 °C. */
  biasPerDegree?: ImuBias;
  /** How far the bias wanders, in m/s² and rad/s: the floor of the Allan deviation, over 0.664. */
  biasInstability?: { accelerometer?: number; gyroscope?: number };
  /** The bias's random walk, in the same units over √s. */
  biasRandomWalk?: { accelerometer?: number; gyroscope?: number };
  /** The share by which each axis reads too much, such as 0.02. */
  scaleError?: ImuBias;
  /** When the chip is made. The default is 25. */
  temperatureC?: number;
  /** The drift stops at -40 and 125 °C. */
  temperatureDriftCPerS?: number;
  /** Turns the chip's axes into the body's. */
  mounting?: Quaternion;
  /** An axis that does not respond to the self-test. */
  failingSelfTest?: { sensor: SensorKind; axis: "x" | "y" | "z" };
}

const ROOM_C = 25;
const COLDEST_C = -40;
const HOTTEST_C = 125;
const G_PER_SI = 1 / STANDARD_GRAVITY;
const DEGREES_PER_RADIAN = 180 / Math.PI;

function checkBias(key: string, bias: ImuBias = {}): Record<SensorKind, Vector> {
  for (const kind of Object.keys(bias)) oneOf<string>(`a key of ${key}`, kind, SENSOR_KINDS);
  return {
    accelerometer: vector(`${key}.accelerometer`, bias.accelerometer),
    gyroscope: vector(`${key}.gyroscope`, bias.gyroscope),
  };
}

/** The mechanical part of a chip, which outlasts its resets. It works in g and degrees a second. */
export class Element {
  readingCount = 0;
  readonly failingSelfTest: ElementOptions["failingSelfTest"];
  private readonly state = new MotionState();
  private stateUs = NaN;
  private readonly noise: Noise;
  private readonly bias: Record<SensorKind, Vector>;
  private readonly biasPerDegree: Record<SensorKind, Vector>;
  private readonly scaleError: Record<SensorKind, Vector>;
  private readonly drifts: Partial<Record<SensorKind, Drift>> = {};
  private readonly mounting: Quaternion;
  private readonly startC: number;
  private readonly driftCPerS: number;

  constructor(
    private readonly motion: Motion,
    private readonly startUs: number,
    seed: number,
    options: ElementOptions,
  ) {
    const { temperatureC = ROOM_C, temperatureDriftCPerS = 0, failingSelfTest } = options;
    this.noise = new Noise(seed, oneOf("noise", options.noise ?? true, [true, false]));
    this.bias = checkBias("bias", options.bias);
    this.biasPerDegree = checkBias("biasPerDegree", options.biasPerDegree);
    this.scaleError = checkBias("scaleError", options.scaleError);
    SENSOR_KINDS.forEach((kind, index) => {
      const [instability = 0, walk = 0] = (["biasInstability", "biasRandomWalk"] as const).map(
        (key) => between(`${key}.${kind}`, options[key]?.[kind] ?? 0, 0, 10),
      );
      if (instability + walk > 0)
        this.drifts[kind] = new Drift((seed + index + 1) >>> 0, startUs, instability, walk);
    });
    this.startC = between("temperatureC", temperatureC, COLDEST_C, HOTTEST_C);
    this.driftCPerS = between("temperatureDriftCPerS", temperatureDriftCPerS, -100, 100);
    const mounting = normalised(options.mounting ?? identity());
    if (mounting === null) throw new RangeError("mounting must be a finite, non-zero quaternion");
    this.mounting = mounting;
    if (failingSelfTest !== undefined) {
      oneOf("failingSelfTest.sensor", failingSelfTest.sensor, SENSOR_KINDS);
      oneOf("failingSelfTest.axis", failingSelfTest.axis, ["x", "y", "z"]);
    }
    this.failingSelfTest = failingSelfTest;
  }

  temperatureC(timeUs: number): number {
    const driftC = (this.driftCPerS * (timeUs - this.startUs)) / 1e6;
    return clamp(this.startC + driftC, COLDEST_C, HOTTEST_C);
  }

  measure(kind: SensorKind, timeUs: number, deviation: number, out: Vector): Vector {
    if (timeUs !== this.stateUs) this.motion.stateAt((this.stateUs = timeUs), this.state);
    const isGyroscope = kind === "gyroscope";
    const truth = isGyroscope ? this.state.angularRate : this.state.specificForce(out);
    const { x, y, z } = seenFrom(this.mounting, truth, out);
    const bias = this.bias[kind];
    const slope = this.biasPerDegree[kind];
    const error = this.scaleError[kind];
    const warmthC = this.temperatureC(timeUs) - ROOM_C;
    const scale = isGyroscope ? DEGREES_PER_RADIAN : G_PER_SI;
    setVector(
      out,
      (x * (1 + error.x) + bias.x + slope.x * warmthC) * scale,
      (y * (1 + error.y) + bias.y + slope.y * warmthC) * scale,
      (z * (1 + error.z) + bias.z + slope.z * warmthC) * scale,
    );
    this.drifts[kind]?.addTo(out, timeUs, scale);
    this.readingCount++;
    return this.noise.addTo(out, deviation);
  }
}
