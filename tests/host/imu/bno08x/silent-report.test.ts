// A hub that grants a report and never sends it.

import { expect, it, onTestFinished, vi } from "vitest";
import { SENSORS } from "../../../../host/generated/sensors.js";
import { ReportOutbox } from "../../../../host/sim/bno08x/sensors/report-outbox.js";
import { openSimulated, SECOND } from "./support/rig.js";

async function openWithMuteMagnetometer(hasGyroscope = true) {
  const { add } = ReportOutbox.prototype;
  const spy = vi.spyOn(ReportOutbox.prototype, "add").mockImplementation(function (...values) {
    if (values[0].type.id !== SENSORS.magneticField.id) add.apply(this, values);
  });
  onTestFinished(() => spy.mockRestore());
  const rig = await openSimulated();
  if (hasGyroscope) await rig.imu.enable("gyroscope");
  await rig.imu.enable("magneticField");
  await rig.collect(5 * SECOND);
  return { ...rig, mend: () => spy.mockRestore() };
}

it("is reset twice, and then left to send its other reports", async () => {
  const { collect, troubles, mend } = await openWithMuteMagnetometer();
  expect(await collect(20 * SECOND, "gyroscope")).toHaveLength(2000);
  expect(troubles()).toEqual(["stalled", "reset", "reset"]);
  mend();
  await collect(SECOND);
  expect(troubles()).toEqual(["stalled", "reset", "reset", "recovered"]);
});

it("is still cured of a stall of the others", async () => {
  const { device, collect } = await openWithMuteMagnetometer();
  const { bootCount } = device;
  device.inject("stall");
  await collect(5 * SECOND);
  expect(await collect(SECOND, "gyroscope")).toHaveLength(100);
  expect(device.bootCount).toBe(bootCount + 1);
});

it("is reset twice and no more if it has no other report", async () => {
  const { imu, device, collect, troubles, mend } = await openWithMuteMagnetometer(false);
  const { bootCount } = device;
  await collect(600 * SECOND);
  expect([troubles(), device.bootCount]).toEqual([["stalled", "reset", "reset"], bootCount]);
  mend();
  await collect(SECOND);
  expect([troubles().at(-1), imu.latest("magneticField") !== null]).toEqual(["recovered", true]);
});
