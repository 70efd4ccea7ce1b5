import { describe, expect, it } from "vitest";
import { Sensors, VirtualClock } from "../../../host/index.js";
import * as sim from "../../../host/sim/index.js";

const ON = { frequencyHz: 1000, duty: 0.25, isInverted: false, isEnabled: true };

/** Each quantity is the integral of the input of its name, which Euler's method gets exactly. */
function integrators(clock, inputs, options = {}) {
  const names = Object.keys(inputs);
  return new sim.SimulatedPlant(clock, {
    state: Object.fromEntries(names.map((name) => [name, 0])),
    inputs,
    step: (state, values, seconds) =>
      names.forEach((name) => (state[name] += values[name] * seconds)),
    ...options,
  });
}

/** Its angular rate about z is its age in seconds, over 100. */
function spinner(clock, options) {
  const step = (state, _, seconds) => void (state.rate += seconds / 100);
  const plant = new sim.SimulatedPlant(clock, { state: { rate: 0 }, inputs: {}, step, ...options });
  return { plant, motion: plant.motion(({ rate }, body) => void (body.angularRate.z = rate)) };
}

describe("a plant", () => {
  it("feels each output from the microsecond of its change", async () => {
    const clock = new VirtualClock({ startUs: 7000 });
    const pwm = new sim.SimulatedPwm(clock);
    const dac = new sim.SimulatedDac(clock, { channelCount: 2, referenceVolts: 4 });
    const [pin, wire] = [new sim.SimulatedPin(clock, true), new sim.SimulatedWire(clock)];
    const inputs = { pwm, dac, second: { dac, channel: 1 }, pin, wire: wire.pin() };
    const plant = integrators(clock, inputs);
    clock.at(7250, () => (pwm.apply(ON), dac.write(1, 1024), pin.write(false)));
    clock.at(9125, () => (pwm.apply({ ...ON, isInverted: true }), dac.write(0, 2048)));
    clock.at(9500, () => (pwm.apply({ ...ON, isEnabled: false }), wire.pin().write(true)));
    await clock.sleep(3100);
    const expected = {
      pwm: 1875 * 0.25 + 375 * 0.75,
      dac: 975 * 2,
      second: 2850,
      pin: 250,
      wire: 600,
    };
    for (const [name, sum] of Object.entries(expected))
      expect(plant.state[name] * 1e6, name).toBeCloseTo(sum, 6);
    expect(plant.stateAt(7350).second * 1e6).toBeCloseTo(100, 6);
    expect(plant.stateAt(20_000).wire * 1e6).toBeCloseTo(10_500, 6);
    expect(plant.stateAt(0).pin).toBe(0);
  });

  it("does not feel an output that is stuck, or one that changes after it is closed", async () => {
    const clock = new VirtualClock();
    const pwm = new sim.SimulatedPwm(clock, { faults: [{ kind: "stuck", untilUs: 500 }] });
    const plant = integrators(clock, { pwm });
    pwm.apply(ON);
    await clock.sleep(1000);
    plant.close();
    pwm.apply(ON);
    expect(clock.nextAlarmUs).toBe(Infinity);
    await clock.sleep(1000);
    expect(plant.state).toEqual({ pwm: 0 });
  });

  it("takes the same course however often it is looked at", async () => {
    const course = async (looksUs) => {
      const clock = new VirtualClock();
      const step = (state, _, seconds) => void (state.level -= 100 * state.level * seconds);
      const plant = new sim.SimulatedPlant(clock, { state: { level: 1 }, inputs: {}, step });
      for (const timeUs of looksUs) clock.at(timeUs, () => plant.stateAt(timeUs + 2500));
      await clock.sleep(10_000);
      return plant.state.level;
    };
    expect(await course([])).toBeCloseTo(0.9 ** 10, 12);
    expect(await course([10, 333, 4999, 5000])).toBe(await course([]));
  });

  it("is disturbed from that moment on, and not before it", async () => {
    const clock = new VirtualClock();
    const { plant } = spinner(clock);
    await clock.sleep(1500);
    plant.disturb((state) => (state.rate += 2));
    expect(() => plant.disturb((state) => (state.rate = NaN))).toThrow(
      "state.rate must be a number",
    );
    await clock.sleep(1000);
    expect([1499, 1500, 2500].map((timeUs) => Math.round(plant.stateAt(timeUs).rate))).toEqual([
      0, 2, 2,
    ]);
  });

  it("moves pins and converters", async () => {
    const clock = new VirtualClock();
    const plant = integrators(clock, { height: new sim.SimulatedPin(clock, true) });
    const limit = new sim.SimulatedPin(clock);
    plant.onStep(({ height }) => limit.write(height > 0.0045));
    const channels = [() => plant.state.height * 100, () => undefined];
    const adc = new sim.SimulatedAdc(clock, { channels, referenceVolts: 4, conversionUs: 0 });
    await clock.sleep(10_000);
    expect(limit.edges).toEqual([{ high: true, timeUs: 5000 }]);
    expect(await adc.convert(0)).toBe(1024);
    expect(() => adc.convert(1)).toThrow(
      "channels[1] has thrown TypeError: it gave undefined in place",
    );
  });

  it.each(["lsm6dso", "icm42688", "bmi270"])(
    "gives a batching %s each sample's own state, from further back than its history",
    async (chip) => {
      const clock = new VirtualClock();
      const { motion } = spinner(clock, { historyUs: 20_000 });
      const { wiring } = new sim.SimulatedImu({
        clock,
        chip,
        noise: false,
        motion: new sim.ScriptedMotion(motion),
      });
      const configuration = new Uint8Array(chip === "bmi270" ? 8192 : 0);
      const imu = await Sensors.open(
        {
          ...wiring,
          interrupt: undefined,
          driver: chip,
          ...(configuration.length > 0 && { configuration }),
        },
        { clock },
      );
      await imu.activate("gyroscope", { rateHz: 50, latencyUs: 1e6, range: 2 });
      await clock.sleep(4e6);
      const events = await imu.getEvents();
      await imu.close();
      expect(events.length).toBeGreaterThan(100);
      for (const { timeUs, values } of events) expect(values.z).toBeCloseTo(timeUs / 1e8, 3);
    },
  );

  it("keeps a bounded history, and says when it is asked for more", async () => {
    const clock = new VirtualClock();
    const { plant } = spinner(clock, { historyUs: 10_000 });
    await clock.sleep(1e6);
    expect(plant.stateAt(990_000).rate).toBeCloseTo(0.0099, 9);
    expect(() => plant.stateAt(970_000)).toThrow(
      "970000 µs is forgotten: give it a longer historyUs",
    );
  });

  it("says when its equations give no number", () => {
    const step = (state) => void (state.level = 1 / state.level);
    const plant = new sim.SimulatedPlant(new VirtualClock(), {
      state: { level: 0 },
      inputs: {},
      step,
    });
    expect(() => plant.stateAt(1000)).toThrow("step has made level Infinity at 1000 µs");
  });

  it("refuses a step that returns a new state, which would leave it standing still", () => {
    const plant = integrators(new VirtualClock(), {}, { step: (state) => ({ ...state }) });
    expect(() => plant.stateAt(1000)).toThrow("step must change the state that it is given");
  });

  it.each([
    [{ state: { level: "1" } }, 'state.level must be a number, not "1"'],
    [{ state: undefined }, "state must be an object, not left out"],
    [{ inputs: { motor: undefined } }, "inputs.motor must be a simulated PWM output, DAC or pin"],
    [{ step: undefined }, "step must be a function"],
    [{ stepUs: 0 }, "stepUs must be a whole number from 1 up"],
    [{ stepMs: 1 }, "stepMs is not an option"],
  ])("refuses %j", (options, message) => {
    expect(() => integrators(new VirtualClock(), {}, options)).toThrow(message);
  });
});
