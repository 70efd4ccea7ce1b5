import { onTestFinished } from "vitest";
import { knownChips, Sensors, VirtualClock } from "../../../../host/index.js";
import { SimulatedBno08x, SimulatedImu, tumblingMotion } from "../../../../host/sim/index.js";

/** Each real chip on each of its buses. */
export const CHIPS_ON_BUSES = knownChips()
  .filter(({ addresses }) => addresses.length > 0)
  .flatMap(({ driver, hasSpi }) =>
    (hasSpi ? ["i2c", "spi"] : ["i2c"]).map((bus) => ({ driver, bus })),
  );

export const CHIPS = CHIPS_ON_BUSES.filter(({ bus }) => bus === "i2c");

export function simulate({ driver, bus = "i2c", ...options }) {
  const settings = {
    clock: new VirtualClock(),
    motion: tumblingMotion(),
    noise: false,
    bus,
    ...options,
  };
  const imu =
    driver === "bno08x"
      ? new SimulatedBno08x(settings)
      : new SimulatedImu({ chip: driver, ...settings });
  const configuration = driver === "bmi270" ? new Uint8Array(8192) : undefined;
  return { ...settings, imu, wiring: { ...imu.wiring, driver, configuration } };
}

/** An open device, whose samples and events gather in lists. */
export async function rig({ rewire = {}, ...options }) {
  const parts = simulate(options);
  const sensors = await Sensors.open({ ...parts.wiring, ...rewire }, { clock: parts.clock });
  onTestFinished(() => sensors.close());
  const samples = [];
  const events = [];
  sensors.onEvent((event) => events.push(event.kind));
  /** Listens for so long, and returns the samples of that time, each with when it was delivered. */
  const watch = async (durationUs) => {
    const start = samples.length;
    const stop = sensors.onSample((sample) =>
      samples.push({ ...sample, cameUs: parts.clock.nowUs() }),
    );
    await parts.clock.sleep(durationUs);
    stop();
    return samples.slice(start);
  };
  return { ...parts, sensors, samples, events, watch };
}

export const distance = (a, b) =>
  Math.max(...["x", "y", "z"].map((axis) => Math.abs(a[axis] - b[axis])));

export const stepsOf = (samples) =>
  samples.slice(1).map(({ timeUs }, index) => timeUs - samples[index].timeUs);
