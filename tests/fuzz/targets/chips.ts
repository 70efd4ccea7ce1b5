// Each chip's driver on its simulated chip, with the FIFO's level and packets damaged on the way.

import { equal, ok } from "node:assert/strict";
import { Status } from "../../../host/generated/base.js";
import { VirtualClock } from "../../../host/index.js";
import { SimulatedImu } from "../../../host/sim/index.js";
import { converse, type Dialogue } from "../firmware.js";
import type { Target } from "../target.js";

const ROUNDS = 15;
const TRUTH = [1.25, -7.5, 12.75, 0.11, -0.07, 0.23];
const TOLERANCE = 0.05;
const ST = { levels: [0x3a], data: 0x78, marks: [0x08, 0x0a, 0x10, 0x12, 0x16, 0x18, 0x40, 2] };
/** The registers that tell a FIFO's level and give its data, and the bytes that mean something there. */
const FIFOS = {
  lsm6dso: ST,
  ism330dhcx: ST,
  icm42688: { levels: [0x2d, 0x2e], data: 0x30, marks: [0x68, 0x60, 0x40, 0x20, 0x80, 0, 2, 8] },
  mpu6050: { levels: [0x72, 0x3a], data: 0x74, marks: [0, 1, 3, 4, 0x10] },
  bmi270: { levels: [0x24], data: 0x26, marks: [0x8c, 0x88, 0x84, 0x80, 0x40, 0x44, 0x48, 0, 7] },
  adxl345: { levels: [0x30, 0x39], data: 0x32, marks: [0, 1, 32, 33, 34, 0xff] },
};

const motion = {
  stateAt(_timeUs, { linearAcceleration, angularRate }) {
    const [x, y, z, rateX, rateY, rateZ] = TRUTH;
    Object.assign(linearAcceleration, { x, y, z: z - 9.80665 });
    Object.assign(angularRate, { x: rateX, y: rateY, z: rateZ });
  },
};

function chipTarget(chip, { levels, data, marks }): Target {
  return {
    quickCases: 3,
    outcomes: ["wrongReading", "noReading"],
    run(chance, see) {
      const clock = new VirtualClock();
      const { i2c } = new SimulatedImu({ clock, chip, motion, noise: false }).wiring;
      const sensors = chip === "adxl345" ? 1 : chance.pick([1, 2, 3, 3]);
      const settings = {
        driver: chip,
        accelerometer: sensors & 1,
        gyroscope: sensors & 2,
        watermark: 1 + chance.below(8),
        capacity: chance.pick([1, 3, 8, 200]),
      };
      let isBad = false;
      let lastData = marks;
      const transfer = (address, write, length) => {
        const bytes = i2c.transfer(address, write, length);
        const isData = write[0] === data;
        if (!isBad || !(isData || levels.includes(write[0])) || chance.oneIn(2)) return bytes;
        if (chance.oneIn(3)) return Uint8Array.from(chance.junk(length, marks));
        if (!isData) return Uint8Array.from(chance.corrupt(bytes, marks));
        // Beyond a level that was too high lie real packets again, and not only the sign of none.
        const damaged = chance.damage(chance.oneIn(2) ? bytes : lastData, marks);
        lastData = bytes;
        return bytes.map((byte, index) => damaged[index % damaged.length] ?? byte);
      };
      const isTrue = (reading: number[]) =>
        TRUTH.every((value, axis) => {
          const isOn = sensors & (axis < 3 ? 1 : 2);
          return Math.abs(reading[axis] - (isOn ? value : 0)) < TOLERANCE;
        });
      function* dialogue(): Dialogue {
        yield [0];
        for (let round = 0; round < ROUNDS; round++) {
          isBad = true;
          for (let left = 1 + chance.below(4); left > 0; left--) {
            const [[status], ...readings] = yield [1 + chance.size(40)];
            equal(status, Status.Ok);
            ok(readings.flat().every(Number.isFinite), "a reading that is no number");
            if (readings.length === 0) see("noReading");
            if (!readings.every(isTrue)) see("wrongReading");
          }
          isBad = false;
          // The first may still hold half of a damaged reading, or find the FIFO out of step.
          yield [2];
          let answer = yield [3];
          // A reader with little room falls behind until the FIFO overflows, on a good bus too.
          // The driver must say so, and then deliver again.
          const [[, hasOverflowed]] = answer;
          if (hasOverflowed && answer.length === 1) answer = yield [3];
          const [[status], ...readings] = answer;
          equal(status, Status.Ok);
          ok(
            readings.length > 0 && readings.every(isTrue),
            `no recovery: [${readings.join("; ")}]`,
          );
        }
      }
      return converse(
        "chip",
        { clock, settings, board: { i2c: { imu: { transfer } } } },
        dialogue(),
      );
    },
  };
}

export const CHIP_TARGETS = Object.fromEntries(
  Object.entries(FIFOS).map(([chip, fifo]) => [chip, chipTarget(chip, fifo)]),
);
