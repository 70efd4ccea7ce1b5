// Physics catches what names cannot: a wrong unit or a swapped axis gives no bad cell.

import { countRows, type ImuReadings } from "../readings.js";
import { RestCheck } from "./rest.js";
import { type Arrangement, BLOCK_SECONDS, TurningCheck } from "./turning.js";

/** A sign of a wrong unit, axis or bias that a `ReadingsCheck` has found. */
export interface ReadingsDoubt {
  kind: "gyroscopeScale" | "accelerometerScale" | "axes" | "field" | "bias" | "twoDevices";
  /** It ends with the cure, as options of `tickwork fuse`. */
  message: string;
}

const DEGREES = 180 / Math.PI;
const GRAVITY = 9.80665;
/** m/s², for a mean over the whole recording. */
const USUAL_ACCELERATIONS = [4, 100] as const;
/** rad/s: 2300°/s, which few gyroscopes can measure. */
const FASTEST_USUAL_TURN = 40;
/** The filter's default `biasLimit`. */
const BIAS_LIMIT = 2 / DEGREES;
const LEAST_BLOCKS = 4;
const LEAST_CORRELATION = 0.7;

const short = (value: number, digits = 3) => Number(value.toPrecision(digits));
const isNear = (value: number, wanted: number) => value > wanted / 1.7 && value < wanted * 1.7;

function distance(
  vectors: ArrayLike<number>,
  start: number,
  other: Float64Array,
  otherStart: number,
): number {
  const x = (vectors[start] as number) - (other[otherStart] as number);
  const y = (vectors[start + 1] as number) - (other[otherStart + 1] as number);
  const z = (vectors[start + 2] as number) - (other[otherStart + 2] as number);
  return Math.sqrt(x * x + y * y + z * z);
}

const ORIGIN = new Float64Array(3);

/** Looks for signs that raw readings are not what they were taken for, in constant memory. */
export class ReadingsCheck {
  /** In rad/s. */
  fastestTurn = 0;
  private readonly gravity = new TurningCheck();
  private readonly field = new TurningCheck();
  private readonly rest = new RestCheck();
  private lastUs = NaN;
  private blockSeconds = 0;
  private readonly blockTurn = [0, 0, 0];
  /** The sum of each of the field's axes times each of gravity's, which gives the dip. */
  private readonly dips = [0, 1, 2].map(() => [0, 0, 0]);
  private readonly accelerations = { count: 0, lengths: 0, steps: 0, doubleSteps: 0 };
  /** The last two accelerations. */
  private readonly earlier = new Float64Array(6);

  add(readings: ImuReadings): void {
    const { timesUs, gyroscope, accelerometer, magnetometer } = readings;
    const count = countRows(readings);
    for (let row = 0; row < count; row++) {
      this.addAcceleration(accelerometer, 3 * row);
      if (magnetometer) this.field.set(magnetometer, 3 * row);
      this.addRate(gyroscope, 3 * row, timesUs[row] as number);
    }
  }

  /** What looks wrong so far. Nothing, for a sound recording. */
  doubts(): ReadingsDoubt[] {
    const doubt = (kind: ReadingsDoubt["kind"], message: string | undefined) =>
      message ? [{ kind, message }] : [];
    const devices = doubt("twoDevices", this.doubtDevices());
    const scale = devices.length > 0 ? [] : doubt("gyroscopeScale", this.doubtGyroscope());
    const acceleration = doubt("accelerometerScale", this.doubtAccelerometer());
    // The other checks rest on the gyroscope.
    if (devices.length + scale.length > 0) return [...devices, ...scale, ...acceleration];
    const axes = doubt("axes", this.doubtAxes());
    const field = axes.length > 0 ? [] : doubt("field", this.doubtField());
    return [...acceleration, ...axes, ...field, ...doubt("bias", this.doubtBias())];
  }

  private addAcceleration(vectors: ArrayLike<number>, start: number): void {
    const length = distance(vectors, start, ORIGIN, 0);
    if (!Number.isFinite(length)) return;
    const { accelerations: sums, earlier } = this;
    const older = 3 * (sums.count++ & 1);
    sums.lengths += length;
    if (sums.count > 2) {
      sums.steps += distance(vectors, start, earlier, 3 - older);
      sums.doubleSteps += distance(vectors, start, earlier, older);
    }
    for (let axis = 0; axis < 3; axis++) earlier[older + axis] = vectors[start + axis] as number;
    this.gravity.set(vectors, start);
  }

  private addRate(rates: ArrayLike<number>, start: number, timeUs: number): void {
    const speed = distance(rates, start, ORIGIN, 0);
    if (!Number.isFinite(speed)) return;
    this.fastestTurn = Math.max(this.fastestTurn, speed);
    const seconds = (timeUs - this.lastUs) / 1e6;
    this.lastUs = timeUs;
    if (!(seconds >= 0 && seconds <= BLOCK_SECONDS)) return this.endBlock(NaN);
    this.gravity.turn(rates, start, seconds, speed);
    this.field.turn(rates, start, seconds, speed);
    for (let axis = 0; axis < 3; axis++)
      (this.blockTurn[axis] as number) += (rates[start + axis] as number) * seconds;
    if ((this.blockSeconds += seconds) >= 0.999 * BLOCK_SECONDS) this.endBlock(this.blockSeconds);
  }

  private endBlock(seconds: number): void {
    this.gravity.endBlock(seconds);
    this.field.endBlock(seconds);
    const [up, field] = [this.gravity.mean, this.field.mean];
    const hasField = Math.hypot(...field) > 0;
    this.rest.addBlock(
      this.blockTurn.map((angle) => angle / seconds),
      up,
      ...(hasField ? [field] : []),
    );
    if (hasField && Math.hypot(...up) > 0)
      this.dips.forEach((row, axis) =>
        field.forEach((part, from) => ((row[from] as number) += part * (up[axis] as number))),
      );
    this.blockTurn.fill(0);
    this.blockSeconds = 0;
  }

  private get meanAcceleration(): number {
    return this.accelerations.lengths / this.accelerations.count;
  }

  private doubtDevices(): string | undefined {
    const { count, lengths, steps, doubleSteps } = this.accelerations;
    if (count < 20 || steps < 0.05 * lengths || steps < 5 * doubleSteps) return undefined;
    return "every second row agrees, but neighbours do not, so two devices seem to share the file: choose one with --device, or split it";
  }

  private doubtGyroscope(): string | undefined {
    // Shaking hides gravity's turning, but not the field's.
    const usesField = !(this.gravity.agreement.correlation > LEAST_CORRELATION);
    const { ratio, correlation, blockCount } = (usesField ? this.field : this.gravity).agreement;
    const isClear = correlation > LEAST_CORRELATION && blockCount >= LEAST_BLOCKS;
    const isInCounts = this.meanAcceleration > 1500;
    const disagrees = `the gyroscope disagrees with the ${usesField ? "magnetometer" : "accelerometer"}: it turns ${short(Math.max(ratio, 1 / ratio), 2)} times as ${ratio < 1 ? "fast" : "slowly"}`;
    if (isClear && isNear(1 / ratio, DEGREES) && !isInCounts)
      return `${disagrees}, as degrees taken for radians do, so give --gyroscope-unit deg/s`;
    if (isClear && isNear(ratio, DEGREES))
      return `${disagrees}, as radians taken for degrees do, so give --gyroscope-unit rad/s`;
    // A field with an offset turns too little as well.
    if (isClear && !usesField && (ratio < 0.3 || ratio > 3))
      return `${disagrees}. If it is in counts, give --gyroscope-unit deg/s and its --gyroscope-scale, which seems near ${short(1 / ratio / DEGREES, 2)}. Otherwise check --time-unit`;
    if (this.fastestTurn <= FASTEST_USUAL_TURN || (isClear && isNear(ratio, 1))) return undefined;
    return `the gyroscope reaches ${short(this.fastestTurn, 4)} rad/s: if that is degrees, give --gyroscope-unit deg/s, and for counts --gyroscope-scale too`;
  }

  private doubtAccelerometer(): string | undefined {
    const mean = this.meanAcceleration;
    if (!(mean < USUAL_ACCELERATIONS[0] || mean > USUAL_ACCELERATIONS[1])) return undefined;
    const averages = `the accelerometer averages ${short(mean, 4)} m/s², and gravity is 9.81`;
    if (mean > 1500)
      return `${averages}: if it is in counts, give --accelerometer-unit g and its --accelerometer-scale, which seems near ${2 ** Math.round(Math.log2(mean))}`;
    if (mean > GRAVITY) return `${averages}: check --accelerometer-unit and --accelerometer-scale`;
    return `${averages}: give --accelerometer-unit g if it is in that, or use readings that still have gravity in them`;
  }

  /** An arrangement that fits far better than the file's own. */
  private betterFit({ arrangements, judgedCount }: TurningCheck): Arrangement | undefined {
    const own = arrangements[0] as Arrangement;
    const [best = own] = arrangements.toSorted(
      (left, right) => right.fitCount - left.fitCount || left.squares - right.squares,
    );
    const isBetter =
      best.fitCount >= 0.6 * judgedCount &&
      best.fitCount - own.fitCount >= Math.max(LEAST_BLOCKS, 0.2 * judgedCount);
    return isBetter ? best : undefined;
  }

  private doubtAxes(): string | undefined {
    const { correlation, blockCount } = this.gravity.agreement;
    if (
      correlation < -LEAST_CORRELATION &&
      blockCount >= 3 * LEAST_BLOCKS &&
      !this.betterFit(this.gravity)
    )
      return "the gyroscope turns the opposite way to gravity: try --gyroscope-axes -x,-y,-z";
    const best = this.betterFit(this.gravity);
    if (best === undefined || best.fitCount < 3 * LEAST_BLOCKS) return undefined;
    return `gravity does not turn with the gyroscope, so their axes differ: try --accelerometer-axes ${best.spell(1)}, or ${best.spell(-1)} if that is upside down`;
  }

  private doubtField(): string | undefined {
    const { field } = this;
    const own = field.arrangements[0] as Arrangement;
    const lead = "the magnetic field does not turn with the gyroscope";
    const better = this.betterFit(field);
    if (better) return `${lead}, so their axes differ: ${this.suggestAxes(better)}`;
    if (field.judgedCount < LEAST_BLOCKS || own.fitCount >= 0.2 * field.judgedCount)
      return undefined;
    const fits = field.arrangements
      .map((each) => ({ each, ...field.fitOffset(each) }))
      .filter(({ unexplained }) => unexplained < 0.15);
    const best =
      fits.find(({ each }) => each === own) ??
      fits.sort((left, right) => left.unexplained - right.unexplained)[0];
    if (best === undefined)
      return `${lead}: check --magnetometer-axes and its calibration, or leave it out with --no-magnetometer`;
    if (best.each !== own)
      return `${lead}: it needs calibration, and its axes differ, so first ${this.suggestAxes(best.each)}`;
    const offset = Object.values(best.offset)
      .map((part: number) => short(part))
      .join();
    return `${lead}, since it needs calibration: try --magnetometer-offset ${offset}`;
  }

  /** Turning cannot tell a field from its opposite, but in the north the field points down. */
  private suggestAxes(arrangement: Arrangement): string {
    const upward = this.dips.reduce(
      (sum, row, axis) => sum + (arrangement.apply(row)[axis] as number),
      0,
    );
    const sign = upward > 0 ? -1 : 1;
    return `try --magnetometer-axes ${arrangement.spell(sign)} (south of the magnetic equator, ${arrangement.spell(-sign)})`;
  }

  private doubtBias(): string | undefined {
    const { bias } = this.rest;
    if (!bias || Math.hypot(...bias) <= BIAS_LIMIT) return undefined;
    return `at rest the gyroscope reads ${short(Math.hypot(...bias) * DEGREES, 2)}°/s, a bias beyond the filter's limit of 2°/s: unless it is on a turntable, give --gyroscope-bias ${bias.map((part) => part.toFixed(4)).join()}, or run \`tickwork calibrate\``;
  }
}
