// A vector that is fixed in the world turns against the body: dv/dt = -ω × v. That is linear in
// both, so a few sums test every scale of the gyroscope and every order of the axes at once.

import type { Vector3 } from "../../math/types.js";

/** Long enough to average out noise and shaking. */
export const BLOCK_SECONDS = 0.25;
/** In radians from one block to the next. Less may be bias. */
const LEAST_TURN = 0.04;
/** rad/s. In a faster turn, a magnetometer's lag of a few milliseconds spoils the prediction. */
const FASTEST_TURN = 4;
const LEAST_CHANGE = 0.03;
/** How far a change may be from its prediction, as a share of the larger. */
const TOLERANCE = 0.35;

/** Where the sums lie: the vector, the integral of the rate, and those of each rate times each axis. */
const [VECTOR, TURN, PRODUCTS, SUM_COUNT] = [0, 3, 6, 15];

type Triple = [number, number, number];

const at = (values: ArrayLike<number>, index: number) => values[index] as number;
const dot = (a: Triple, b: Triple) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Triple, b: Triple): Triple => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
const triple = (make: (axis: number) => number): Triple => [make(0), make(1), make(2)];

/** One way to read a sensor's axes, and how well it has done. Its negation would do as well. */
export class Arrangement {
  fitCount = 0;
  /** Of the change that the turn does not explain, for the fit of an offset. */
  squares = 0;
  readonly moment: Triple = [0, 0, 0];

  constructor(
    readonly order: Triple,
    readonly signs: Triple,
  ) {}

  apply(vector: ArrayLike<number>): Triple {
    return triple((axis) => at(this.signs, axis) * at(vector, at(this.order, axis)));
  }

  /** The change along `axis` that the turn accounts for, from the steps of the sums in a block. */
  predict(steps: Float64Array, axis: number): number {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    return (
      this.read(steps, PRODUCTS + 3 * last, next) - this.read(steps, PRODUCTS + 3 * next, last)
    );
  }

  /** `changed` is the square of the vector's change. */
  score(steps: Float64Array, changed: number): void {
    const { moment } = this;
    let squares = 0;
    let predicted = 0;
    for (let axis = 0; axis < 3; axis++) {
      const part = this.predict(steps, axis);
      const error = this.read(steps, VECTOR, axis) - part;
      squares += error * error;
      predicted += part * part;
      // This axis's share of the cross product of the error and the turn.
      const next = (axis + 1) % 3;
      const last = (axis + 2) % 3;
      (moment[last] as number) += error * (steps[TURN + next] as number);
      (moment[next] as number) -= error * (steps[TURN + last] as number);
    }
    if (squares < TOLERANCE ** 2 * Math.max(changed, predicted)) this.fitCount++;
    this.squares += squares;
  }

  private read(steps: Float64Array, start: number, axis: number): number {
    return (this.signs[axis] as number) * (steps[start + (this.order[axis] as number)] as number);
  }

  spell(sign: number): string {
    return this.order
      .map((from, axis) => `${sign * at(this.signs, axis) < 0 ? "-" : ""}${"xyz"[from]}`)
      .join();
  }
}

function allArrangements(): Arrangement[] {
  const orders = ["012", "021", "102", "120", "201", "210"].map((text) =>
    triple((axis) => Number(text[axis])),
  );
  return orders.flatMap((order) =>
    [0, 1, 2, 3].map(
      (flips) => new Arrangement(order, [1, flips & 1 ? -1 : 1, flips & 2 ? -1 : 1]),
    ),
  );
}

export class TurningCheck {
  /** The first is the file's own. */
  readonly arrangements = allArrangements();
  /** Blocks in which the body and the vector moved enough to judge. */
  judgedCount = 0;
  private readonly latest = new Float64Array(SUM_COUNT).fill(NaN, 0, 3);
  private readonly sums = new Float64Array(SUM_COUNT);
  private readonly means = new Float64Array(SUM_COUNT).fill(NaN);
  private readonly regression = { both: 0, predicted: 0, changed: 0, count: 0 };
  private readonly turnMatrix: [Triple, Triple, Triple] = [
    [0, 0, 0],
    [0, 0, 0],
    [0, 0, 0],
  ];
  private judgedSquares = 0;
  /** Of the rate, in this block and the one before. */
  private peak = 0;
  private earlierPeak = 0;

  /** The latest block's mean. */
  get mean(): Triple {
    return triple((axis) => at(this.means, VECTOR + axis));
  }

  /** The vector's change over what the gyroscope predicts, and how closely the two go together. */
  get agreement(): { ratio: number; correlation: number; blockCount: number } {
    const { both, predicted, changed, count } = this.regression;
    return {
      ratio: both / predicted,
      correlation: both / Math.sqrt(predicted * changed),
      blockCount: count,
    };
  }

  // These two run for every row. A helper that saw several kinds of array would slow them.
  set(vectors: ArrayLike<number>, start: number): void {
    const x = vectors[start] as number;
    const y = vectors[start + 1] as number;
    const z = vectors[start + 2] as number;
    if (!(Math.abs(x) + Math.abs(y) + Math.abs(z) > 0)) return;
    this.latest[VECTOR] = x;
    this.latest[VECTOR + 1] = y;
    this.latest[VECTOR + 2] = z;
  }

  turn(rates: ArrayLike<number>, start: number, seconds: number, speed: number): void {
    const { latest, sums } = this;
    if (speed > this.peak) this.peak = speed;
    const x = latest[VECTOR] as number;
    const y = latest[VECTOR + 1] as number;
    const z = latest[VECTOR + 2] as number;
    if (Number.isNaN(x)) return;
    (sums[VECTOR] as number) += x * seconds;
    (sums[VECTOR + 1] as number) += y * seconds;
    (sums[VECTOR + 2] as number) += z * seconds;
    for (let rate = 0, place = PRODUCTS; rate < 3; rate++, place += 3) {
      const angle = (rates[start + rate] as number) * seconds;
      (sums[TURN + rate] as number) += ((latest[TURN + rate] as number) += angle) * seconds;
      (sums[place] as number) += ((latest[place] as number) += angle * x) * seconds;
      (sums[place + 1] as number) += ((latest[place + 1] as number) += angle * y) * seconds;
      (sums[place + 2] as number) += ((latest[place + 2] as number) += angle * z) * seconds;
    }
  }

  /** With NaN, the block is dropped, as at a gap. */
  endBlock(seconds: number): void {
    const { latest, sums, means } = this;
    const steps = sums.map((sum, index) => sum / seconds - at(means, index));
    for (let index = 0; index < SUM_COUNT; index++) {
      // The integrals start again from zero.
      means[index] = at(sums, index) / seconds - (index >= TURN ? at(latest, index) : 0);
    }
    const length = Math.hypot(...this.mean);
    sums.fill(0);
    latest.fill(0, TURN);
    if (steps.every(Number.isFinite) && length > 0) this.judge(steps, length);
    this.earlierPeak = this.peak;
    this.peak = 0;
  }

  /** The offset that best explains what an arrangement does not, and the share that is then left. */
  fitOffset({ squares, moment }: Arrangement): { offset: Vector3; unexplained: number } {
    const trace = this.turnMatrix.reduce((sum, row, axis) => sum + at(row, axis), 0);
    // Turning about one axis shows nothing of the offset along it.
    const [a, b, c] = this.turnMatrix.map((row, axis) =>
      row.with(axis, at(row, axis) + trace / 1e4),
    ) as [Triple, Triple, Triple];
    const inverse = [cross(b, c), cross(c, a), cross(a, b)];
    const [x, y, z] = triple((axis) => dot(inverse[axis] as Triple, moment) / dot(a, cross(b, c)));
    return {
      offset: { x, y, z },
      unexplained: (squares - dot([x, y, z], moment)) / this.judgedSquares,
    };
  }

  private judge(steps: Float64Array, length: number): void {
    const { regression, arrangements } = this;
    const change = triple((axis) => at(steps, VECTOR + axis));
    const turn = triple((axis) => at(steps, TURN + axis));
    const first = arrangements[0] as Arrangement;
    const own = triple((axis) => first.predict(steps, axis));
    const changed = dot(change, change);
    if (changed > ((length * LEAST_CHANGE) / 4) ** 2) regression.count++;
    regression.both += dot(change, own) / length ** 2;
    regression.predicted += dot(own, own) / length ** 2;
    regression.changed += changed / length ** 2;
    if (dot(turn, turn) < LEAST_TURN ** 2 || Math.max(this.peak, this.earlierPeak) > FASTEST_TURN)
      return;
    if (Math.max(changed, dot(own, own) / 4) < (length * LEAST_CHANGE) ** 2) return;
    this.judgedCount++;
    this.judgedSquares += changed;
    this.turnMatrix.forEach((row, axis) => {
      for (let other = 0; other < 3; other++)
        (row[other] as number) +=
          (axis === other ? dot(turn, turn) : 0) - at(turn, axis) * at(turn, other);
    });
    for (const arrangement of arrangements) arrangement.score(steps, changed);
  }
}
