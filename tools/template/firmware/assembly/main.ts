import { ms, openPin, print, spawn } from "tickwork/assembly";
import { Blinker } from "./blinker";

// Top-level code is start-up: the only time at which objects can be made.
const blinker = new Blinker(openPin("led"), ms(500));

spawn("blink", 1, (): void => {
  while (true) {
    blinker.toggle();
    print(blinker.isOn ? "LED on" : "LED off");
    blinker.wait();
  }
});
