// The slow wander of a sensor's bias.

import { Random } from "../random.js";
import { setVector, type Vector, zeroVector } from "./geometry.js";

/** Flicker noise is a sum of first-order processes of equal variance, with times evenly spread in log. */
const TIME_RATIO = 6;
const SHORTEST_SECONDS = 0.02;
const PROCESS_COUNT = 10;
/** A process is stepped only this often in its own time, so the slow ones cost next to nothing. */
const STEPS_PER_TIME = 16;

export class Drift {
  private readonly random: Random;
  private readonly processes;
  private readonly walk = zeroVector();
  private walkedUs: number;

  /** `instability` is in the sensor's unit, and `randomWalk` in that over √s. */
  constructor(
    seed: number,
    startUs: number,
    private readonly instability: number,
    private readonly randomWalk: number,
  ) {
    this.random = new Random(seed);
    this.walkedUs = startUs;
    this.processes = Array.from({ length: instability > 0 ? PROCESS_COUNT : 0 }, (_, index) => ({
      timeConstantUs: 1e6 * SHORTEST_SECONDS * TIME_RATIO ** index,
      steppedUs: startUs,
      value: this.step(zeroVector(), 0, this.deviation),
    }));
  }

  /** Adds the bias at a time. Times must not go back. */
  addTo(vector: Vector, timeUs: number, scale: number): void {
    const add = ({ x, y, z }: Vector) =>
      setVector(vector, vector.x + x * scale, vector.y + y * scale, vector.z + z * scale);
    for (const process of this.processes) {
      const elapsed = (timeUs - process.steppedUs) / process.timeConstantUs;
      if (elapsed * STEPS_PER_TIME >= 1) {
        const kept = Math.exp(-elapsed);
        this.step(process.value, kept, this.deviation * Math.sqrt(1 - kept * kept));
        process.steppedUs = timeUs;
      }
      add(process.value);
    }
    if (this.randomWalk > 0 && timeUs > this.walkedUs) {
      this.step(this.walk, 1, this.randomWalk * Math.sqrt((timeUs - this.walkedUs) / 1e6));
      this.walkedUs = timeUs;
    }
    add(this.walk);
  }

  /** IEEE Std 952 gives an instability B the one-sided density B² / πf. */
  private get deviation(): number {
    return this.instability * Math.sqrt(Math.log(TIME_RATIO) / Math.PI);
  }

  private step(value: Vector, kept: number, deviation: number): Vector {
    const next = (part: number) => kept * part + deviation * this.random.normal();
    return setVector(value, next(value.x), next(value.y), next(value.z));
  }
}
