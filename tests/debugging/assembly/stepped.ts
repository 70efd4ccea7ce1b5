import { delay, ms, now, print, spawn, Watchdog } from "tickwork/assembly";

const watchdog = new Watchdog(ms(900));


@inline
function scaled(reading: i32, gain: f64): f64 {
  const offset = reading + 100;
  delay(ms(1));
  return offset * gain; // @stop
}

spawn("control", 1, (): void => {
  for (let round = 0; round < 2; round++) {
    watchdog.feed();
    const startUs = now();
    print(scaled(round, 0.5)); // @call
    print(now() - startUs < ms(900) ? "in time" : "late");
  }
});
