// An urgent task asks for one byte at a time, and prints how many microseconds passed between each
// byte's interrupt and its own running. With the setting "busy", another task computes meanwhile.

import { now, openUart, print, setting, spawn } from "tickwork/assembly";

const sampleCount = <i32>setting("samples");
const port = openUart("serial");
const byte = new StaticArray<u8>(1);
const delaysUs = new StaticArray<i32>(sampleCount);
let isMeasuring = setting("busy") != 0;
const sums = new StaticArray<u32>(16);

spawn("reader", 2, (): void => {
  for (let sample = 0; sample < sampleCount; sample++) {
    port.write(byte);
    port.read(byte);
    delaysUs[sample] = <i32>(now() - port.arrivalUs);
  }
  isMeasuring = false;
  for (let sample = 0; sample < sampleCount; sample++) print(delaysUs[sample]);
});

spawn("computer", 1, (): void => {
  for (let turn: u32 = 0; isMeasuring; turn++) sums[turn & 15] = sums[(turn + 1) & 15] * 31 + turn;
});
