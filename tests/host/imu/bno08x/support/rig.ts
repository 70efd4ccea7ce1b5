import { onTestFinished } from "vitest";
import {
  Bno08x,
  type Bno08xWiring,
  type DeviceEvent,
  type OpenOptions,
  type Sample,
  type SensorName,
  VirtualClock,
} from "../../../../../host/index.js";
import { SimulatedBno08x, type SimulatedBno08xOptions } from "../../../../../host/sim/index.js";

export const MS = 1000;
export const SECOND = 1_000_000;

export interface Setup extends Partial<SimulatedBno08xOptions> {
  /** The lines to leave unwired. */
  without?: ("interrupt" | "reset")[];
  rewire?: (wiring: Bno08xWiring) => Bno08xWiring;
  options?: OpenOptions;
}

/** Every way to wire a device that takes commands. SPI cannot do without its interrupt line. */
export const WIRINGS = (["i2c", "spi", "uart"] as const).flatMap((bus) =>
  ([[], ["reset"], ["interrupt"], ["interrupt", "reset"]] as ("interrupt" | "reset")[][])
    .filter((without) => bus !== "spi" || !without.includes("interrupt"))
    .map((without) => ({
      name: without.length > 0 ? `${bus} without ${without.join(" or ")}` : bus,
      bus,
      without,
    })),
);

export function simulate({ without = [], rewire, clock = new VirtualClock(), ...rest }: Setup) {
  const device = new SimulatedBno08x({ ...rest, clock });
  const wiring = { ...device.wiring };
  for (const line of without) wiring[line] = undefined;
  return { clock, device, wiring: rewire?.(wiring) ?? wiring };
}

/** Opens the driver for one test, and keeps all that it delivers. */
export async function observe(wiring: Bno08xWiring, options: OpenOptions) {
  const imu = await Bno08x.open(wiring, options);
  onTestFinished(() => imu.close().catch(() => undefined));
  const samples: Sample[] = [];
  const events: DeviceEvent[] = [];
  imu.onEvent((event) => events.push(event));
  return {
    imu,
    events,
    /** The kinds of the events, but for the routine ones. */
    troubles: () =>
      events.map(({ kind }) => kind).filter((kind) => kind !== "rate" && kind !== "flushed"),
    /** The samples that are waiting or that come in this time: all, or one sensor's. */
    async collect<Name extends SensorName>(durationUs: number, sensor?: Name) {
      const stop = imu.onSample((sample) => samples.push(sample));
      await imu.clock.sleep(durationUs);
      stop();
      const wanted = samples.splice(0).filter((sample) => !sensor || sample.sensor === sensor);
      return wanted as unknown as Sample<Name>[];
    },
  };
}

export async function openSimulated(setup: Setup = {}) {
  const { clock, device, wiring } = simulate(setup);
  return { clock, device, ...(await observe(wiring, { clock, ...setup.options })) };
}
