// An embedder that supplies the buses, as docs/reference/porting.md describes,
// around a simulated BNO08x.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { Clock } from "../../host/time/clock.js";
import { SimulatedBno08x, stillMotion } from "../../host/sim/index.js";
import { ROOT } from "../support/command.js";
import { buildSource } from "../support/firmware.js";

const FIRMWARE = `
import { openBno08x, print, Sample, Sensor, spawn, Text } from "tickwork/assembly";
const imu = openBno08x();
const sample = new Sample();
const line = new Text();
spawn("reader", 1, (): void => {
  imu.enable(Sensor.Accelerometer, 10_000);
  for (let count = 0; count < 5; count++) {
    imu.read(sample);
    print(line.clear().integer(sample.timeUs).add(" ").fixed(sample.z, 1));
  }
});`;
const [I2C, SPI, PIN] = [0, 1, 3];
const ADDRESS_NAK = 20;

/** Moves only when the module sleeps, which it does without returning. */
class SteppedClock extends Clock {
  isVirtual = true;
  timeUs = 0;
  nowUs = () => this.timeUs;
  hold = () => () => {};
  replan() {}
  released() {}

  advance(durationUs) {
    const endUs = this.timeUs + durationUs;
    while (this.nextAlarmUs <= endUs) {
      this.timeUs = Math.max(this.timeUs, Math.ceil(this.nextAlarmUs));
      this.alarms.ringEarliest();
    }
    this.timeUs = endUs;
  }
}

let module;
beforeAll(async () => {
  module = new WebAssembly.Module(await buildSource(FIRMWARE, { target: "wasi", buses: true }));
});

function embed(bus) {
  const clock = new SteppedClock();
  const { wiring } = new SimulatedBno08x({ clock, bus, motion: stillMotion(), noise: false });
  const parts = [
    [bus === "i2c" ? I2C : SPI, "imu", wiring[bus]],
    ...["interrupt", "reset", "wake"].map((name) => [PIN, `imu.${name}`, wiring[name]]),
  ];
  const part = (handle) => parts[handle][2];
  const bytes = (at, count) => new Uint8Array(exports.memory.buffer, at, count);
  const view = () => new DataView(exports.memory.buffer);
  const edges = [];
  wiring.interrupt.watch((isHigh, timeUs = clock.nowUs()) => edges.push({ isHigh, timeUs }));
  let output = "";
  const buses = {
    open: (kind, at, count) =>
      parts.findIndex(
        ([known, name, wired]) =>
          wired && known === kind && name === Buffer.from(bytes(at, count)).toString(),
      ),
    i2c_transfer(handle, address, writeAt, writeCount, readAt, readCount) {
      try {
        bytes(readAt, readCount).set(
          part(handle).transfer(address, bytes(writeAt, writeCount).slice(), readCount),
        );
        return 0;
      } catch {
        return ADDRESS_NAK;
      }
    },
    spi_configure: (handle, mode, frequencyHz) => (
      part(handle).configure({ mode, frequencyHz }),
      0
    ),
    spi_transfer(handle, writeAt, readAt, count, keepSelected) {
      const read = part(handle).transfer(
        writeAt ? bytes(writeAt, count).slice() : new Uint8Array(count),
        keepSelected === 1,
      );
      if (readAt) bytes(readAt, count).set(read);
      return 0;
    },
    pin_configure: (handle, mode, _pull, isHigh) => (
      mode === 0 || part(handle).write(isHigh === 1),
      0
    ),
    pin_read: (handle) => Number(part(handle).read()),
    pin_write: (handle, isHigh) => (part(handle).write(isHigh === 1), 0),
    pin_next_edge(_handle, ageUsAt) {
      const edge = edges.shift();
      if (edge) view().setUint32(ageUsAt, clock.nowUs() - edge.timeUs, true);
      return edge ? Number(edge.isHigh) : -1;
    },
  };
  const system = {
    args_sizes_get: () => 1,
    environ_sizes_get: () => 1,
    clock_time_get: (_clock, _precision, at) => (
      view().setBigInt64(at, BigInt(Math.floor(clock.nowUs()) * 1000), true),
      0
    ),
    poll_oneoff(at, _events, _count, countAt) {
      clock.advance(Number(view().getBigInt64(at + 24, true)) / 1000);
      view().setUint32(countAt, 0, true);
      return 0;
    },
    fd_write(_file, vector, _count, movedAt) {
      const count = view().getUint32(vector + 4, true);
      output += Buffer.from(bytes(view().getUint32(vector, true), count));
      view().setUint32(movedAt, count, true);
      return 0;
    },
  };
  const unused = () => expect.unreachable(output);
  const wasi = new Proxy(system, { get: (calls, name) => calls[name] ?? unused });
  const { exports } = new WebAssembly.Instance(module, {
    tickwork_buses: buses,
    wasi_snapshot_preview1: wasi,
  });
  exports._start();
  return output
    .trim()
    .split("\n")
    .map((line) => line.split(" ").map(Number));
}

it.each(["i2c", "spi"])(
  "firmware reads a BNO08x on an embedder's %s, with the times of its edges",
  (bus) => {
    const samples = embed(bus);
    expect(samples.map(([, z]) => z)).toEqual([9.8, 9.8, 9.8, 9.8, 9.8]);
    const periodsUs = samples.slice(1).map(([timeUs], index) => timeUs - samples[index][0]);
    for (const periodUs of periodsUs) expect(Math.abs(periodUs - 8000)).toBeLessThanOrEqual(100);
  },
);

it("the manual lists every import of the port", () => {
  const page = readFileSync(join(ROOT, "docs/reference/porting.md"), "utf8");
  const sources = ["imports", "buses"].map((name) =>
    readFileSync(join(ROOT, `assembly/ports/wasi/${name}.ts`), "utf8"),
  );
  const names = [...sources.join("").matchAll(/@external\("\w+", "(\w+)"\)/g)].map(
    ([, name]) => name,
  );
  expect(names.length).toBeGreaterThan(20);
  expect(names.filter((name) => !page.includes(`\`${name}`))).toEqual([]);
});
