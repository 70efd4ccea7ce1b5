// Reads each kind of input, and has a bug at its fifth reading.

import {
  ByteOrder,
  delay,
  Edge,
  I2cRegisters,
  Mutex,
  now,
  openAdc,
  openConsole,
  openI2c,
  openPin,
  openUart,
  print,
  Pull,
  setting,
  Slot,
  spawn,
  Text,
} from "tickwork/assembly";

enum Mode {
  Idle,
  Logging,
}

class Sample {
  raw: i32 = 0;
}

class Marked extends Sample {
  private note: string = "marked";
}

class State {
  mode: Mode = Mode.Idle;
  gain: f32 = 0.1;
  atUs: i64 = 0;
  latest: Sample | null = null;
  readonly history: StaticArray<i16> = new StaticArray<i16>(4);
}

const GAIN = 2.5;
const state = new State();
const marked = new Marked();
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- it is there to be shown
const guard = new Mutex();
const label = new Text(8);
const names = ["a", "b"];
const pauseUs = <i64>setting("pauseUs", 100_000);
let count = 0;
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- the optimiser must keep it all the same
let presses: u8 = 0;

const thermometer = new I2cRegisters(openI2c("bus"), 0x48);
const adc = openAdc("adc");
const button = openPin("button");
const serial = openUart("serial");
const keyboard = openConsole();
const result = new Slot<i32>();
const bytes = new StaticArray<u8>(8);
const key = new StaticArray<u8>(1);
const line = new Text();

button.makeInput(Pull.Up);
button.onEdge(Edge.Falling, (): void => {
  presses++; // @press
});

function keep(raw: i32): void {
  state.history[count] = <i16>raw; // @keep
  count++; // @count
}

spawn("sampler", 2, (): void => {
  state.mode = Mode.Logging; // @mode
  label.add(names[1]);
  while (true) {
    delay(pauseUs); // @pause
    thermometer.read16(0, result, ByteOrder.BigEndian); // @read
    marked.raw = result.value; // @raw
    state.latest = marked; // @latest
    state.atUs = now();
    adc.read(0, result);
    print(
      line
        .clear()
        .integer(marked.raw)
        .add(" ")
        .number(GAIN * result.value)
        .add(" ")
        .integer(button.read()),
    );
    keep(marked.raw + count);
  }
});

spawn("listener", 1, (): void => {
  while (true) print(bytes[serial.read(bytes) - 1]); // @listen
});

spawn("typist", 1, (): void => {
  while (keyboard.read(key) > 0) print(key[0]);
});
