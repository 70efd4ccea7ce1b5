// Each test runs as a task, in virtual time that starts at 0.

import { delay, Level, ms, now, Status } from "tickwork/assembly";
import { MockPin } from "tickwork/assembly/ports/spec";
import { Blinker } from "./blinker";

describe("Blinker", () => {
  it("turns the LED on, then off, and keeps time", () => {
    const led = new MockPin();
    const blinker = new Blinker(led, ms(500));
    blinker.toggle();
    expect(led.read()).toBe(Level.High);
    delay(ms(20));
    blinker.wait();
    expect(now()).toBe(ms(500));
    blinker.toggle();
    expect(led.read()).toBe(Level.Low);
  });

  it("keeps its state when the pin fails", () => {
    const led = new MockPin();
    const blinker = new Blinker(led, ms(500));
    led.status = Status.BusFault;
    expect(blinker.toggle()).toBe(Status.BusFault);
    expect(blinker.isOn).toBe(false);
  });
});
