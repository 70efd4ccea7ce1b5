import type { SpiSettings } from "../../../../host/board/board.js";
import type { SimulatedChip } from "../../../../host/sim/imu/catalogue.js";
import { SimulatedImu } from "../../../../host/sim/imu/device.js";
import type { SimulatedImuOptions } from "../../../../host/sim/imu/options.js";
import type { Motion } from "../../../../host/sim/motion/motion.js";
import { VirtualClock } from "../../../../host/time/virtual-clock.js";

export type Options = Partial<SimulatedImuOptions>;
export const G = 9.80665;

/** Reads 0.5, -0.25 and 1 g, and 10, -20 and 100 degrees a second. X can climb, to date a sample. */
export function steadyMotion(climbGPerS = 0): Motion {
  const degree = Math.PI / 180;
  return {
    stateAt(timeUs, { linearAcceleration, angularRate }) {
      Object.assign(linearAcceleration, { x: (0.5 + (climbGPerS * timeUs) / 1e6) * G, y: -G / 4 });
      Object.assign(angularRate, { x: 10 * degree, y: -20 * degree, z: 100 * degree });
    },
  };
}

export const toHex = (bytes: Iterable<number>) =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(" ");

/** A booted, noiseless chip in steady motion, and a host for its registers. */
export class Bench {
  readonly clock = new VirtualClock();
  readonly imu: SimulatedImu;

  constructor(chip: SimulatedChip, options: Options = {}) {
    const defaults = { noise: false, booted: true, motion: steadyMotion() };
    this.imu = new SimulatedImu({ clock: this.clock, chip, ...defaults, ...options });
  }

  get refused(): string[] {
    return this.imu.violations.map(({ kind }) => kind);
  }

  get line(): boolean {
    return this.imu.wiring.interrupt.read!() as boolean;
  }

  /** The list fills with the edges to come. */
  watch(): [boolean, number | undefined][] {
    const edges: [boolean, number | undefined][] = [];
    this.imu.wiring.interrupt.watch!((high, timeUs) => edges.push([high, timeUs]));
    return edges;
  }

  wait(durationUs: number): Promise<void> {
    return this.clock.sleep(durationUs);
  }

  until(timeUs: number): Promise<void> {
    return this.wait(timeUs - this.clock.nowUs());
  }

  configure(settings: SpiSettings): void {
    this.imu.wiring.spi!.configure!(settings);
  }

  spi(bytes: number[], keepSelected = false): Uint8Array {
    return this.imu.wiring.spi!.transfer(Uint8Array.from(bytes), keepSelected) as Uint8Array;
  }

  write(register: number, ...values: number[]): void {
    if (this.imu.wiring.spi) this.spi([register, ...values]);
    else this.i2c([register, ...values], 0);
  }

  /** Writes one byte to each register, in order. */
  set(...pairs: [number, number][]): void {
    for (const [register, value] of pairs) this.write(register, value);
  }

  read(register: number, length: number): Uint8Array {
    if (!this.imu.wiring.spi) return this.i2c([register], length);
    return this.spi([register | 0x80, ...new Uint8Array(length)]).subarray(1);
  }

  byte(register: number): number {
    return this.read(register, 1)[0]!;
  }

  hex(register: number, length: number): string {
    return toHex(this.read(register, length));
  }

  words(register: number, count: number, order: "little" | "big" = "little"): number[] {
    const view = new DataView(this.read(register, 2 * count).slice().buffer);
    return Array.from({ length: count }, (_, at) => view.getInt16(2 * at, order === "little"));
  }

  private i2c(bytes: number[], readLength: number): Uint8Array {
    const { i2c, address } = this.imu.wiring;
    return i2c!.transfer(address!, Uint8Array.from(bytes), readLength) as Uint8Array;
  }
}

export const minus = (left: number[], right: number[]) =>
  left.map((value, index) => value - right[index]!);

/** Turns a BMI270's power save off and gives it an image. It takes 20 450 µs. */
export async function uploadImage(bench: Bench, sizeBytes = 8192): Promise<void> {
  bench.write(0x7c, 0x00);
  await bench.wait(450);
  bench.write(0x59, 0x00);
  for (let at = 0; at < sizeBytes; at += 200) {
    bench.write(0x5b, (at / 2) % 16, Math.floor(at / 32));
    bench.write(0x5e, ...new Uint8Array(Math.min(200, sizeBytes - at)));
  }
  bench.write(0x59, 0x01);
  await bench.wait(20_000);
}
