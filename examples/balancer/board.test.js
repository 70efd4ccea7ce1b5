// Run it with: node --test board.test.js

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Firmware, mergeBoards, Status, VirtualClock } from "tickwork";
import { build } from "tickwork/build";
import { SimulatedStorage } from "tickwork/sim";
import robot from "./robot.js";

const SECOND = 1e6;
const DEGREE = Math.PI / 180;
const { wasm, warnings } = await build(join(import.meta.dirname, "assembly/main.ts"));

/** `typed` goes to the shell. */
function switchOn({ typed = "", card = new SimulatedStorage(), ...options } = {}) {
  const clock = new VirtualClock();
  const { board, ...parts } = robot(clock, options);
  let output = "";
  const firmware = new Firmware(wasm, {
    clock,
    board: mergeBoards(board, { storage: { card } }),
    input: [typed],
    onPrint: (line) => (output += `${line}\n`),
    onConsole: (text) => (output += text),
  });
  return { ...parts, firmware, card, output: () => output };
}

function assertStandsStill({ tilt, speed, position }) {
  assert.ok(Math.abs(tilt) < 0.5 * DEGREE, `it leans by ${tilt / DEGREE}°`);
  assert.ok(Math.abs(speed) < 0.02, `it moves at ${speed} m/s`);
  assert.ok(Math.abs(position) < 0.1, `it is ${position} m from its place`);
}

test("it builds without a warning", () => assert.deepEqual(warnings, []));

for (const tiltRate of [2, -2]) {
  test(`it recovers from a shove of ${tiltRate} rad/s`, async () => {
    const { firmware, plant, imu, output } = switchOn();
    await firmware.run(5 * SECOND);
    assertStandsStill(plant.state);

    let farthest = 0;
    plant.onStep(({ tilt }) => (farthest = Math.max(farthest, tilt * Math.sign(tiltRate))));
    plant.disturb((state) => (state.tiltRate += tiltRate));
    await firmware.run(5 * SECOND);

    assert.ok(farthest > 3 * DEGREE, `the shove tilted it by only ${farthest / DEGREE}°`);
    assertStandsStill(plant.state);
    assert.equal(output(), "balancing\n");
    assert.deepEqual(imu.violations, []);
  });
}

test("it switches its motor off when it is knocked over", async () => {
  const { firmware, motor, output } = switchOn({ shoves: [{ timeUs: SECOND, tiltRate: 8 }] });
  assert.equal(await firmware.run(5 * SECOND), "ended");
  assert.equal(output(), "balancing\nfallen: the motor is off\n");
  assert.equal(motor.settings.duty, 0);
});

test("a gain from the shell acts at once, and after a restart if it was saved", async () => {
  const first = switchOn({ typed: "set kp 0\nsave\n" });
  await first.firmware.run(5 * SECOND);
  assert.match(first.output(), /^kp = 0\nsaved\n[^]*fallen/);

  const second = switchOn({ card: first.card });
  await second.firmware.run(5 * SECOND);
  assert.match(second.output(), /fallen/);
});

test("a gain outside its range is refused, from the shell and from the file", async () => {
  const files = { "balancer.settings": "tickwork-settings 1\nkp=5000\n" };
  const card = new SimulatedStorage({ files });
  const { firmware, plant, output } = switchOn({ card, typed: "set kd -1\n" });
  await firmware.run(5 * SECOND);
  assert.match(output(), /the saved kp must be a number from 0 up to 20, so it stays 5.5/);
  assert.match(output(), /error: kd must be a number from 0 up to 5/);
  assertStandsStill(plant.state);
});

test("the watchdog stops the motor if the IMU comes loose", async () => {
  const { firmware, plant, imu, motor } = switchOn();
  await firmware.run(SECOND);
  plant.disturb((state) => (state.tiltRate += 1));
  await firmware.run(0.01 * SECOND);
  assert.ok(motor.settings.duty > 0.1);

  imu.inject("unplug");
  await assert.rejects(firmware.run(0.06 * SECOND), { status: Status.WatchdogExpired });
  assert.equal(motor.settings.duty, 0);
});
