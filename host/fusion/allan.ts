// Allan deviation in constant memory, and the noise terms of IEEE Std 952 that fit it.

/** One point of an Allan deviation curve. */
export interface AllanPoint {
  /** The averaging time, τ. */
  seconds: number;
  deviation: number;
  /** How many stretches of that length the recording has. The error is about 1 / √(2 × this). */
  clusterCount: number;
}

/** One figure read from an Allan deviation curve. */
export interface NoiseFigure {
  value: number;
  /** The term does not show in this recording, and is no larger than `value`. */
  isUpperBound: boolean;
}

/** For a reading in some unit u. */
export interface AxisNoise {
  /** White noise, in u/√Hz: the deviation at 1 s. It is the angle or velocity random walk. */
  noiseDensity: NoiseFigure;
  /** In u: the curve's floor, divided by 0.664. */
  biasInstability: NoiseFigure;
  /** Of the bias, in u/√s: the rising line at 3 s. */
  randomWalk: NoiseFigure;
  curve: AllanPoint[];
}

/** Cluster lengths, in strides. Each level's stride is twice the last, so clusters overlap by 3/4 or more. */
const LENGTHS = [4, 5, 6, 7];
const HISTORY = 16;
const LEAST_CLUSTERS = 5;
/** Over fewer samples than this, a chip's own filter smooths the noise. */
const LEAST_FITTED_SAMPLES = 8;
/** A term shows if it is this share of the variance somewhere, with this many clusters. */
const [LEAST_SHARE, LEAST_SHOWING_CLUSTERS] = [0.4, 15];
/** The variance at τ that each term gives when its figure is 1. */
const TERMS: ((seconds: number) => number)[] = [
  (seconds) => 1 / seconds,
  () => (2 * Math.LN2) / Math.PI,
  (seconds) => seconds / 3,
];

class Level {
  count = 0;
  readonly squares: Float64Array;
  private readonly history = new Float64Array(HISTORY);

  constructor(readonly lengths: number[]) {
    this.squares = new Float64Array(lengths.length);
  }

  add(total: number): void {
    const { history, lengths, count } = this;
    history[count % HISTORY] = total;
    for (let index = 0; index < lengths.length; index++) {
      const length = lengths[index] as number;
      if (count < 2 * length) break;
      const middle = history[(count - length) % HISTORY] as number;
      const first = history[(count - 2 * length) % HISTORY] as number;
      (this.squares[index] as number) += (total - 2 * middle + first) ** 2;
    }
    this.count++;
  }
}

/** One axis, sampled at a steady rate. */
export class AllanAxis {
  count = 0;
  private first = 0;
  private total = 0;
  private readonly levels = [new Level([1, 2, 3, ...LENGTHS])];

  constructor() {
    this.levels[0]?.add(0);
  }

  add(value: number): void {
    // Taking the first reading off keeps gravity from using up the sum's digits.
    if (this.count++ === 0) this.first = value;
    this.total += value - this.first;
    for (let index = 0, stride = 1; this.count % stride === 0; index++, stride *= 2) {
      if (index === this.levels.length)
        this.levels[this.levels.push(new Level(LENGTHS)) - 1]?.add(0);
      this.levels[index]?.add(this.total);
    }
  }

  noise(periodSeconds: number): AxisNoise {
    const curve = this.levels
      .flatMap(({ lengths, squares, count }, level) =>
        lengths.map((length, index) => {
          const samples = length * 2 ** level;
          const deviation =
            Math.sqrt((squares[index] as number) / (2 * (count - 2 * length))) / samples;
          return {
            seconds: samples * periodSeconds,
            deviation,
            clusterCount: Math.floor(this.count / samples),
          };
        }),
      )
      .filter(({ clusterCount }) => clusterCount >= LEAST_CLUSTERS);
    const points = curve.filter(
      ({ seconds }) => seconds >= 0.99 * LEAST_FITTED_SAMPLES * periodSeconds,
    );
    const variances = fitTerms(points);
    const [noiseDensity, biasInstability, randomWalk] = TERMS.map((term, index): NoiseFigure => {
      const own = variances[index] as number;
      const shows = ({ seconds, clusterCount }: AllanPoint) =>
        clusterCount >= LEAST_SHOWING_CLUSTERS &&
        own * term(seconds) > LEAST_SHARE * modelAt(variances, seconds);
      if (points.some(shows)) return { value: Math.sqrt(own), isUpperBound: false };
      const bounds = points.map(
        ({ seconds, deviation, clusterCount }) =>
          (deviation * (1 + Math.sqrt(2 / clusterCount))) / Math.sqrt(term(seconds)),
      );
      return { value: Math.min(...bounds), isUpperBound: true };
    }) as [NoiseFigure, NoiseFigure, NoiseFigure];
    return { noiseDensity, biasInstability, randomWalk, curve };
  }
}

const modelAt = (variances: number[], seconds: number) =>
  TERMS.reduce((sum, term, index) => sum + (variances[index] as number) * term(seconds), 0);

/**
 * The most likely size of each term. A variance from n clusters is chi-squared, and this
 * multiplicative update climbs that likelihood while keeping every term positive.
 */
function fitTerms(points: AllanPoint[]): number[] {
  let variances = TERMS.map((term) =>
    Math.min(...points.map(({ seconds, deviation }) => deviation ** 2 / term(seconds))),
  );
  for (let round = 0; round < 2000; round++) {
    const models = points.map(({ seconds }) => modelAt(variances, seconds));
    variances = TERMS.map((term, index) => {
      let [seen, expected] = [0, 0];
      points.forEach(({ seconds, deviation, clusterCount }, at) => {
        // No real curve follows the model to better than a few percent, however many clusters it has.
        const weight = term(seconds) / (models[at] as number) / (1 / clusterCount + 1 / 2000);
        seen += (weight * deviation ** 2) / (models[at] as number);
        expected += weight;
      });
      return ((variances[index] as number) * seen) / expected || 0;
    });
  }
  return variances;
}
