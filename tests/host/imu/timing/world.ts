// A device whose samples spell the time at which they were measured, behind a bus that takes time
// and a host that can be blocked while the device goes on.

import { Bno08x, Sensors, VirtualClock } from "../../../../host/index.js";
import { SimulatedBno08x, SimulatedImu } from "../../../../host/sim/index.js";

const TICK_US = 100;
const STEP = 0.25;
const GRAVITY = 9.80665;
/** The three digits go round after this. */
const LAP_US = 100 * 100 * 100 * TICK_US;
/** Nine clocks at 400 kHz, and eight at about 2 MHz. */
const BYTE_US = { i2c: 23, spi: 4 };

const clockMotion = {
  stateAt(timeUs, state) {
    const ticks = Math.floor(timeUs / TICK_US);
    const digit = (place) => (Math.floor(ticks / 100 ** place) % 100) * STEP;
    Object.assign(state.orientation, { w: 1, x: 0, y: 0, z: 0 });
    Object.assign(state.angularRate, { x: 0, y: 0, z: 0 });
    Object.assign(state.linearAcceleration, { x: digit(0), y: digit(1), z: digit(2) - GRAVITY });
  },
};

/** The latest time, up to `nowUs`, that the values spell. */
function spelledUs({ x, y, z }, nowUs) {
  const [low, middle, high] = [x, y, z].map((part) => Math.round(part / STEP));
  const timeUs = TICK_US * (low + 100 * middle + 10_000 * high);
  return timeUs + LAP_US * Math.floor((nowUs - timeUs) / LAP_US);
}

/** What lies between the device and the driver. */
class Host {
  /** The next transfer waits this long: before it reaches the device, or on its way back. */
  late = null;
  private freeUs = 0;
  private held = [];

  constructor(private clock) {}

  /** Nothing reaches the driver meanwhile. Edges keep their times, but bytes get that of the end. */
  async block(durationUs) {
    this.freeUs = this.clock.nowUs() + durationUs;
    await this.clock.sleep(durationUs);
    for (const deliver of this.held.splice(0)) deliver();
  }

  /** The clock as the driver sees it: its alarms wait for a block to end. */
  get driverClock() {
    const own = {
      alarm: (ring) => this.clock.alarm(() => this.hold(ring)),
      at: (timeUs, ring) => this.clock.at(timeUs, () => this.hold(ring)),
    };
    return new Proxy(this.clock, {
      get: (clock, key) => own[key] ?? clock[key]?.bind?.(clock) ?? clock[key],
    });
  }

  private hold(deliver) {
    if (this.clock.nowUs() < this.freeUs || this.held.length > 0) this.held.push(deliver);
    else deliver();
  }

  private wait(durationUs, then) {
    const { clock } = this;
    return clock.sleep(durationUs).then(() => {
      const blockedUs = this.freeUs - clock.nowUs();
      return blockedUs > 0 ? this.wait(blockedUs, then) : then();
    });
  }

  private async carry(durationUs, transfer) {
    const { late } = this;
    this.late = null;
    const answer = await this.wait(late?.isBefore ? late.durationUs : 0, transfer);
    return this.wait(durationUs + (late && !late.isBefore ? late.durationUs : 0), () => answer);
  }

  /** `stretchUs` says how long an I2C device holds the clock this time. */
  wire({ i2c, spi, uart, interrupt, ...rest }, stretchUs) {
    return {
      ...rest,
      i2c: i2c && {
        transfer: (address, write, length) => {
          const bytes = Uint8Array.from(write);
          const durationUs = BYTE_US.i2c * (2 + bytes.length + length) + stretchUs();
          return this.carry(durationUs, () => i2c.transfer(address, bytes, length));
        },
      },
      spi: spi && {
        ...spi,
        transfer: (write, keepSelected) => {
          const bytes = Uint8Array.from(write);
          return this.carry(BYTE_US.spi * bytes.length, () => spi.transfer(bytes, keepSelected));
        },
      },
      uart: uart && {
        ...uart,
        listen: (onData) =>
          uart.listen((bytes) => {
            const copy = bytes.slice();
            this.hold(() => onData(copy, this.clock.nowUs()));
          }),
      },
      interrupt: interrupt && {
        read: () => interrupt.read(),
        watch: (onEdge) => interrupt.watch((high, timeUs) => this.hold(() => onEdge(high, timeUs))),
      },
    };
  }
}

export async function openWorld({
  driver,
  bus,
  line,
  fifo,
  seed,
  oscillatorErrorPercent,
  ...rest
}) {
  const { stretchUs = () => 0, watchdogUs } = rest;
  const clock = new VirtualClock();
  const options = { clock, bus, seed, oscillatorErrorPercent, motion: clockMotion, noise: false };
  const isHub = driver === "bno08x";
  const device = isHub
    ? new SimulatedBno08x({ ...options, watchdogUs })
    : new SimulatedImu({ ...options, chip: driver });
  const host = new Host(clock);
  const wiring = host.wire({ ...device.wiring, ...(!line && { interrupt: undefined }) }, stretchUs);
  const configuration = driver === "bmi270" ? new Uint8Array(8192) : undefined;
  const imu = isHub
    ? await Bno08x.open(wiring, { clock: host.driverClock })
    : await Sensors.open({ ...wiring, driver, configuration, fifo }, { clock: host.driverClock });
  const sensor = bus === "rvc" ? "rvc" : "accelerometer";
  const samples = [];
  const events = [];
  imu.onEvent(({ kind }) => events.push(kind));
  imu.onBatch((batch) => {
    for (let index = 0; index < batch.length; index++) {
      if (batch.sensor(index) !== sensor) continue;
      const [x, y, z] = [0, 1, 2].map((slot) => batch.value(index, slot));
      samples.push({
        timeUs: batch.timeUs(index),
        trueUs: spelledUs({ x, y, z }, clock.nowUs()),
        number: batch.sampleNumber(index),
        isMarked: batch.isSuspect(index) || batch.hasReadTime(index),
        isSuspect: batch.isSuspect(index),
      });
    }
  });
  const start = async (rateHz, batchUs) => {
    if (bus === "rvc") return;
    if (isHub) await imu.enable(sensor, { rateHz, batchUs });
    else await imu.activate(sensor, { rateHz, latencyUs: batchUs });
  };
  const counts = () => imu.statistics().sensors[sensor];
  return { clock, device, host, imu, samples, events, start, counts };
}
