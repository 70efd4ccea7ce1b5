// Uses the devices of a Linux board, in the way that the setting "case" names.

import {
  delay,
  Edge,
  I2c,
  ms,
  now,
  openConsole,
  openI2c,
  openPin,
  openSpi,
  openUart,
  Parity,
  Pin,
  print,
  Semaphore,
  setting,
  spawn,
  spawnWith,
  Spi,
  textSetting,
  Uart,
} from "tickwork/assembly";
import { line, report } from "./report";

const chosen = textSetting("case");
const bytes = new StaticArray<u8>(9000);
const at = changetype<usize>(bytes);
const heard = new Semaphore();
let edgeUs: i64 = 0;
let isHigh = false;
let ticks = 0;

function useI2c(bus: I2c): void {
  for (let index = 0; index < 41; index++) bytes[index] = <u8>(16 + index);
  report("write", bus.write(0x50, bytes, 41));
  report("read", bus.transfer(0x50, at, 1, at, 40), bytes, 3);
  report("probe", bus.probe(0x50));
  report("nobody", bus.probe(0x1d));
}

function useSpi(spi: Spi): void {
  report("configure", spi.configure(3, 3_000_000));
  bytes[0] = 1;
  report("held", spi.transfer(at, at, 2, true), bytes, 2);
  report("long", spi.read(bytes), bytes, 1);
}

function usePins(output: Pin): void {
  for (let count = 0; count < 3; count++) {
    const beforeUs = now();
    output.write(count % 2 == 0);
    const afterUs = now();
    heard.take();
    print(
      line
        .clear()
        .add(isHigh ? "high" : "low")
        .add(edgeUs >= beforeUs && edgeUs <= afterUs ? " in time" : " out of time"),
    );
  }
}

/** Sends back each byte with its bits inverted, until a full stop. */
function invert(port: Uart): void {
  print("ready");
  for (let isLast = false; !isLast && port.read(bytes, 1) > 0;) {
    isLast = bytes[0] == 0x2e;
    bytes[0] = ~bytes[0];
    port.write(bytes, 1);
  }
}

function useSerial(port: Uart): void {
  report("configure", port.configure(250_000));
  if (setting("parity") != 0) report("parity", port.configure(9600, 7, Parity.Even));
  invert(port);
}

function countInput(port: Uart): void {
  let total = 0;
  for (let count: i32; (count = port.read(bytes)) > 0;) total += count;
  print(line.clear().integer(total).add(" bytes by ").integer(now()));
}

function tick(): void {
  while (true) {
    print(line.clear().add(greeting).add(" ").integer(++ticks).add(" at ").integer(now()));
    delay(ms(100));
    assert(ticks != lastTick, "the last tick"); // The planted fault.
  }
}

const greeting = textSetting("greeting", "tick");
const lastTick = <i32>setting("lastTick");

if (chosen == "i2c") spawnWith<I2c>("main", 1, openI2c("bus"), useI2c);
else if (chosen == "spi") spawnWith<Spi>("main", 1, openSpi("bus"), useSpi);
else if (chosen == "serial") spawnWith<Uart>("main", 1, openUart("serial"), useSerial);
else if (chosen == "console") spawnWith<Uart>("main", 1, openConsole(), countInput);
else if (chosen != "pins") spawn("ticker", 1, tick);
else {
  const output = openPin("output");
  output.makeOutput(false);
  openPin("input").onEdge(Edge.Both, (high: bool, timeUs: i64): void => {
    isHigh = high;
    edgeUs = timeUs;
    heard.give();
  });
  spawnWith<Pin>("main", 1, output, usePins);
}
