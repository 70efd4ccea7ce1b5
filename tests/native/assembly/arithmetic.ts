// Prints the bits of results that a C compiler or a processor could get slightly wrong.

import { print, setting, spawn, Text } from "tickwork/assembly";

const line = new Text();
// The compiler cannot know this, so it works nothing out beforehand.
const one = setting("one", 1);
const TO_CONVERT: StaticArray<f64> = [
  0,
  0.99,
  1,
  1.5,
  4294967296.5,
  9007199254740993,
  9223372036854774784,
  9223372036854775808,
  1e300,
  5e-324,
  Infinity,
  NaN,
];

spawn("main", 1, (): void => {
  for (let index = 0; index < TO_CONVERT.length; index++) {
    const value = TO_CONVERT[index] * one;
    print(
      line
        .clear()
        .integer(<i64>value)
        .add(" ")
        .integer(<i64>-value)
        .add(" ")
        .integer(<i32>value),
    );
  }
  let narrow = <f32>one / 3;
  let wide = one / 3;
  for (let round = 0; round < 40; round++) {
    // Chaotic, so that one fused multiply and add would change every later digit.
    narrow = narrow * narrow - <f32>1.9;
    wide = wide * wide - 1.9;
    const root = sqrt(abs(narrow)) + nearest(narrow * 8) + <f32>1e-38 * narrow;
    print(line.clear().integer(reinterpret<i32>(root)).add(" ").integer(reinterpret<i64>(wide)));
  }
});
