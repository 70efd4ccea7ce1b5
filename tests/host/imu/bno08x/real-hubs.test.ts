// What real hubs have been seen or said to do, beyond their manual.

import { describe, expect, it } from "vitest";
import { Bno08xDecoder, rotateVector, rvcAttitude, Status } from "../../../../host/index.js";
import { MotionState, stillMotion } from "../../../../host/sim/index.js";
import { featureState, hex, transfer } from "./support/bytes.js";
import { MS, observe, openSimulated, SECOND, simulate } from "./support/rig.js";
import { openScripted } from "./support/scripted-hub.js";

describe("a hub that does not answer a set that changes nothing", () => {
  it.each([
    ["enabling twice", (imu) => imu.enable("gyroscope")],
    ["disabling an idle sensor", (imu) => imu.disable("gravity")],
    ["enabling a raw report beside its source", (imu) => imu.enable("rawGyroscope")],
  ])("is asked, after %s", async (_, call) => {
    const { imu, clock, device } = await openSimulated();
    await imu.enable("gyroscope");
    const startUs = clock.nowUs();
    await call(imu);
    expect(clock.nowUs() - startUs).toBeLessThan(100 * MS);
    expect(device.hostCargos.map(({ bytes }) => bytes[0])).toContain(0xfe);
  });
});

it.each([
  [900 * MS, "granted"],
  [Infinity, Status.Unsupported],
])("a hub that says off for %d µs gives %s", async (staleUs, outcome) => {
  const { hub, imu, clock } = await openScripted();
  const startUs = clock.nowUs();
  hub.answer = () => [
    transfer(2, 0, featureState(1, clock.nowUs() - startUs < staleUs ? 0 : 10 * MS)),
  ];
  expect(
    await imu.enable("accelerometer").then(
      () => "granted",
      ({ status }) => status,
    ),
  ).toBe(outcome);
});

it("tap and shake reports with no flag are no events", async () => {
  const event = (kind, timeUs) => ({ kind, timeUs });
  const events = [event("tap", 2 * SECOND), event("shake", 3 * SECOND)];
  const motion = {
    stateAt: stillMotion().stateAt,
    eventsBetween: (afterUs, untilUs) =>
      events.filter(({ timeUs }) => timeUs > afterUs && timeUs <= untilUs),
  };
  const { imu, device, collect } = await openSimulated({ motion, idleReports: true });
  await imu.enable("tapDetector");
  await imu.enable("shakeDetector");
  expect((await collect(5 * SECOND)).map(({ sensor }) => sensor)).toEqual([
    "tapDetector",
    "shakeDetector",
  ]);
  expect(device.samplesSent()).toBeGreaterThan(900);
  expect(imu.statistics().sensors.tapDetector).toMatchObject({ received: 1, lost: 0 });
});

describe("on SPI without a reset line", () => {
  it.each([0, 5 * SECOND])(
    "WAKE stays high while a hub boots that got its power %d µs before",
    async (beforeUs) => {
      const { clock, device, wiring } = simulate({ bus: "spi", without: ["reset"] });
      await clock.sleep(beforeUs);
      const { imu, collect } = await observe(wiring, { clock });
      await imu.enable("gyroscope");
      expect([(await collect(SECOND)).length > 95, device.violations]).toEqual([true, []]);
    },
  );

  it("a hub whose WAKE falls during its first boot never speaks SPI", async () => {
    const { clock, device, wiring } = simulate({ bus: "spi" });
    wiring.wake.write(false);
    await clock.sleep(SECOND);
    expect([wiring.interrupt.read(), device.violations[0].kind]).toEqual([true, "modePins"]);
  });
});

describe("RVC's angles", () => {
  const upIn = (attitude) => rotateVector(attitude, { x: 0, y: 0, z: 1 }, { inverse: true });
  const degreesBetween = (a, b) =>
    (Math.acos(
      Math.min(
        1,
        (a.x * b.x + a.y * b.y + a.z * b.z) / Math.hypot(a.x, a.y, a.z) / Math.hypot(b.x, b.y, b.z),
      ),
    ) *
      180) /
    Math.PI;

  it("agree with the gravity in the data sheet's own frame", () => {
    const samples = [];
    const decoder = new Bno08xDecoder({ onSample: (sample) => samples.push(sample) });
    decoder.serial("uart-rvc", hex("AA AA DE 01 00 92 FF 25 08 8D FE EC FF D1 03 00 00 00 E7"));
    decoder.end();
    expect(degreesBetween(upIn(rvcAttitude(samples[0].values)), samples[0].values)).toBeLessThan(
      0.1,
    );
  });

  it("have a yaw that grows clockwise", () => {
    const forward = rotateVector(rvcAttitude({ yaw: 90, pitch: 0, roll: 0 }), { x: 0, y: 1, z: 0 });
    expect(forward.x).toBeCloseTo(1, 5);
  });

  it("follow the simulated motion", async () => {
    const { device, collect } = await openSimulated({ bus: "rvc", noise: false });
    const state = new MotionState();
    for (const { timeUs, values } of await collect(20 * SECOND, "rvc")) {
      device.motion.stateAt(timeUs, state);
      expect(degreesBetween(upIn(rvcAttitude(values)), state.gravity())).toBeLessThan(0.1);
    }
  });
});
