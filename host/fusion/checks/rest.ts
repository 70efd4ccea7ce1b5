// What a gyroscope reads while nothing else moves.

const LEAST_BLOCKS = 8;
/** From the first block of a rest: in rad/s, and as a share of gravity or of the field. */
const STEADY_RATE = 0.005;
const STEADY_SHARE = 0.02;

const distance = (from: number[], to: number[]) =>
  Math.hypot(...from.map((part, axis) => part - (to[axis] as number)));

export class RestCheck {
  /** The smallest mean rate of any rest, since a steady turn can pass for one. */
  bias: number[] | undefined;
  private first: number[][] = [];
  private sum = [0, 0, 0];
  private count = 0;

  /** `fixed` are the means of the vectors that are fixed in the world. */
  addBlock(rate: number[], ...fixed: number[][]): void {
    const block = [rate, ...fixed];
    const isSteady = (vector: number[], index: number) =>
      distance(vector, this.first[index] ?? []) <=
      (index === 0 ? STEADY_RATE : STEADY_SHARE * Math.hypot(...vector));
    if (!block.every(isSteady)) {
      this.first = block;
      this.sum = [0, 0, 0];
      this.count = 0;
    }
    this.sum = this.sum.map((part, axis) => part + (rate[axis] as number));
    if (++this.count % LEAST_BLOCKS !== 0) return;
    const mean = this.sum.map((part) => part / this.count);
    if (!this.bias || Math.hypot(...mean) < Math.hypot(...this.bias) + STEADY_RATE / this.count)
      this.bias = mean;
  }
}
