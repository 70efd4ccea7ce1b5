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

/** Where the sums lie: the vector, the integral of the rate, and those of each rate times each axis. */
const [VECTOR, TURN, PRODUCTS, SUM_COUNT] = [0, 3, 6, 15];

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
  private peaks = [0, 0];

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

  set(vectors: ArrayLike<number>, start: number): void {
    if (
      !(
        Math.abs(at(vectors, start)) +
          Math.abs(at(vectors, start + 1)) +
          Math.abs(at(vectors, start + 2)) >
        0
      )
    )
      return;
    for (let axis = 0; axis < 3; axis++) this.latest[VECTOR + axis] = at(vectors, start + axis);
  }

  turn(rates: ArrayLike<number>, start: number, seconds: number, speed: number): void {
    const { latest, sums, peaks } = this;
    peaks[0] = Math.max(at(peaks, 0), speed);
    if (Number.isNaN(latest[VECTOR])) return;
    for (let rate = 0; rate < 3; rate++) {
      const angle = at(rates, start + rate) * seconds;
      (latest[TURN + rate] as number) += angle;
      for (let axis = 0; axis < 3; axis++)
        (latest[PRODUCTS + 3 * rate + axis] as number) += angle * at(latest, VECTOR + axis);
    }
    for (let index = 0; index < SUM_COUNT; index++)
      (sums[index] as number) += at(latest, index) * seconds;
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
    this.peaks = [0, at(this.peaks, 0)];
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

  private predict({ order, signs }: Arrangement, steps: Float64Array): Triple {
    const product = (rate: number, axis: number) =>
      at(signs, axis % 3) * at(steps, PRODUCTS + 3 * (rate % 3) + at(order, axis % 3));
    return triple((axis) => product(axis + 2, axis + 1) - product(axis + 1, axis + 2));
  }

  private judge(steps: Float64Array, length: number): void {
    const { regression, arrangements } = this;
    const change = triple((axis) => at(steps, VECTOR + axis));
    const turn = triple((axis) => at(steps, TURN + axis));
    const own = this.predict(arrangements[0] as Arrangement, steps);
    const changed = dot(change, change);
    if (changed > ((length * LEAST_CHANGE) / 4) ** 2) regression.count++;
    regression.both += dot(change, own) / length ** 2;
    regression.predicted += dot(own, own) / length ** 2;
    regression.changed += changed / length ** 2;
    if (dot(turn, turn) < LEAST_TURN ** 2 || Math.max(...this.peaks) > FASTEST_TURN) return;
    if (Math.max(changed, dot(own, own) / 4) < (length * LEAST_CHANGE) ** 2) return;
    this.judgedCount++;
    this.judgedSquares += changed;
    this.turnMatrix.forEach((row, axis) => {
      for (let other = 0; other < 3; other++)
        (row[other] as number) +=
          (axis === other ? dot(turn, turn) : 0) - at(turn, axis) * at(turn, other);
    });
    for (const arrangement of arrangements) {
      const [seen, predicted] = [arrangement.apply(change), this.predict(arrangement, steps)];
      const error = triple((axis) => at(seen, axis) - at(predicted, axis));
      const squares = dot(error, error);
      if (squares < TOLERANCE ** 2 * Math.max(changed, dot(predicted, predicted)))
        arrangement.fitCount++;
      arrangement.squares += squares;
      cross(error, turn).forEach((part, axis) => ((arrangement.moment[axis] as number) += part));
    }
  }
}
