import { Status } from "tickwork/assembly/base/status";
import { AdcBuffer } from "tickwork/assembly/hal/analog/buffer";
import { AdcWatchdog, AdcZone } from "tickwork/assembly/hal/analog/watchdog";

const heard: string[] = [];

function hear(zone: AdcZone, value: f64): void {
  heard.push(`${zone}@${<i32>value}`);
}

describe("an analog watchdog", () => {
  it("speaks once at each change of zone, and not within its hysteresis", () => {
    const watchdog = new AdcWatchdog(10, 30, hear, 2);
    const values: f64[] = [10, 30, 31, 35, 29, 31, 28, 29, 9, 11, 12, 31, 0];
    for (let index = 0; index < values.length; index++) watchdog.check(values[index]);
    expect(heard.join(" ")).toBe("1@31 0@28 -1@9 0@12 1@31 -1@0");
  });

  throws("refuses a window that is inside out", () => {
    new AdcWatchdog(2, 1, hear);
  });
});

describe("an ADC buffer", () => {
  it("gives the latest whole half, and counts those that were never read", () => {
    const buffer = new AdcBuffer(4);
    const half = new StaticArray<f32>(2);
    for (let value: f32 = 1; value <= 7; value++) buffer.push(value);
    expect(buffer.read(half, 0)).toBe(Status.Ok);
    expect(half.join(" ")).toBe("5.0 6.0");
    expect(buffer.overruns).toBe(2);
    expect(buffer.read(half, 0)).toBe(Status.Timeout);
    buffer.push(8);
    expect(buffer.read(half, 0)).toBe(Status.Ok);
    expect(half.join(" ")).toBe("7.0 8.0");
  });

  it("starts afresh when cleared", () => {
    const buffer = new AdcBuffer(4);
    for (let value: f32 = 1; value <= 3; value++) buffer.push(value);
    buffer.clear();
    buffer.push(9);
    expect(buffer.read(new StaticArray<f32>(2), 0)).toBe(Status.Timeout);
    expect(buffer.values[0]).toBe(9);
  });

  throws("refuses a length that has no half", () => {
    new AdcBuffer(3);
  });

  throws("refuses to copy a half into less", () => {
    new AdcBuffer(4).read(new StaticArray<f32>(1), 0);
  });
});
