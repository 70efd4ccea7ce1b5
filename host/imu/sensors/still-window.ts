import type { Vector3 } from "../../math/types.js";

export type Triple = [x: number, y: number, z: number];

/** The most that any axis may vary: as a standard deviation, and between the two halves' means. */
export interface Stillness {
  deviation: number;
  drift: number;
}

const JUDGING_US = 100_000;
const FEWEST_READINGS = 10;

function meanOf(readings: { parts: Triple }[]): Triple {
  const mean = (axis: 0 | 1 | 2) =>
    readings.reduce((sum, { parts }) => sum + parts[axis], 0) / readings.length;
  return [mean(0), mean(1), mean(2)];
}

/** One sensor's latest readings. */
export class StillWindow {
  private readonly readings: { timeUs: number; parts: Triple }[] = [];
  private judgedUs = -Infinity;

  constructor(private readonly longestUs: number) {}

  /** Returns true ten times a second, which is often enough to judge them. */
  add(timeUs: number, { x, y, z }: Vector3): boolean {
    const { readings } = this;
    readings.push({ timeUs, parts: [x, y, z] });
    if (Math.abs(timeUs - this.judgedUs) < JUDGING_US) return false;
    this.judgedUs = timeUs;
    readings.splice(
      0,
      readings.findLastIndex((old) => old.timeUs <= timeUs - this.longestUs),
    );
    return true;
  }

  /** The mean of the last `spanUs`, if the readings fill that time and are still. */
  meanIfStill(spanUs: number, { deviation, drift }: Stillness): Triple | undefined {
    const fromUs = (this.readings.at(-1)?.timeUs ?? NaN) - spanUs;
    const start = this.readings.findLastIndex(({ timeUs }) => timeUs <= fromUs);
    const recent = this.readings.slice(start + 1);
    const hasGap = recent.some(
      ({ timeUs }, at) => timeUs - (recent[at - 1]?.timeUs ?? fromUs) > spanUs / 5,
    );
    if (start < 0 || recent.length < FEWEST_READINGS || hasGap) return undefined;
    const mean = meanOf(recent);
    const early = meanOf(recent.slice(0, recent.length >> 1));
    const isStill = ([0, 1, 2] as const).every((axis) => {
      const squares = recent.reduce((sum, { parts }) => sum + (parts[axis] - mean[axis]) ** 2, 0);
      return (
        Math.sqrt(squares / recent.length) <= deviation &&
        2 * Math.abs(early[axis] - mean[axis]) <= drift
      );
    });
    return isStill ? mean : undefined;
  }
}
