// The build rewrites functions so that they can stop and go on. Whatever their shape, they must
// give what the stock compiler's build gives, also when every call and loop head switches tasks.
// And the optimised build must place each fault and each wait where the unoptimised one does.

import { deepEqual, ok } from "node:assert/strict";
import asc from "assemblyscript/asc";
import { buildSource, load } from "../../support/firmware.js";
import type { Target } from "../target.js";

const FUNCTIONS = 16;
const ROUNDS = 8;
/** Each type of result, how to make one from the locals, and how to make an `i32` of it. */
const RESULTS = [
  ["i32", "total", (call) => call],
  ["i64", "wide ^ total", (call) => `<i32>(${call} >> 5)`],
  ["f32", "<f32>(total & 0xffff)", (call) => `<i32>${call}`],
  ["f64", "real + total", (call) => `<i32>${call}`],
  ["v128", "i32x4.add(lanes, i32x4.splat(total))", (call) => `i32x4.extract_lane(${call}, 1)`],
] as const;

/** A program with a function `main`, which calls `pause()` and `report(value)`. */
function generate(chance) {
  const pick = (...choices) => chance.pick(choices);
  const small = () => chance.below(9) + 1;
  const results = Array.from({ length: FUNCTIONS }, () => pick(...RESULTS));
  const call = (index, first, second, left) =>
    results[index][2](`f${index}(${first}, ${second}, ${left})`);
  let leave = "";

  function value(depth, limit) {
    if (depth === 0) return pick("a", "b", "<i32>wide", "<i32>real", `${small()}`);
    const part = () => value(depth - 1, limit);
    return pick(
      () => `step(${part()})`,
      () => `(${part()} ${pick("+", "-", "^", "*")} ${part()})`,
      () => `(${test(depth - 1, limit)} ? ${part()} : ${part()})`,
      () => `(a = ${part()})`,
      () => `shapes[${part()} & 1].measure(${part()})`,
      () => `steps[${part()} & 1](${part()})`,
      () => (limit > 0 ? call(chance.below(limit), part(), part(), 0) : "b++"),
    )();
  }

  function test(depth, limit) {
    const simple = () => `(${value(depth, limit)} & 3) != 0`;
    return pick(simple, () => `(${simple()} ${pick("&&", "||")} ${simple()})`)();
  }

  function statement(depth, limit, inLoop) {
    const [part, check] = [() => value(2, inLoop ? Math.min(limit, 2) : limit), () => test(1, 0)];
    const body = (loop = inLoop) =>
      `{ ${statement(depth - 1, limit, loop)} ${statement(depth - 1, limit, loop)} }`;
    const plain = [
      () => `${pick("a", "b")} += ${part()};`,
      () => `wide = wide * 3 + ${part()};`,
      () => `real = real / 2 + <f64>(${part()} & 255);`,
      () => `lanes = i32x4.add(lanes, i32x4.splat(${part()}));`,
      () => `if (${check()} && ${check()}) ${inLoop ? pick("break;", "continue;", leave) : leave}`,
    ];
    const nested = [
      () => `if (${check()}) ${body()} else ${body()}`,
      () => `for (let i = step(0) & 1; i < 3; i += 1 + (step(i) & 1)) ${body(true)}`,
      () => `{ let n = 2; do ${body(true)} while (--n > 0 && ${check()}); }`,
      () =>
        `switch (${part()} & 3) { case 0: ${body()} case 1: ${body()} break; case step(2) & 3: b++; default: ${body()} }`,
    ];
    return pick(...(depth === 0 ? plain : [...plain, ...nested, ...nested]))();
  }

  const functions = results.map(([type, result], index) => {
    leave = `{ const total = a ^ b ^ <i32>(wide >> 7) ^ <i32>real ^ i32x4.extract_lane(lanes, 2); return ${result}; }`;
    const again = `for (let turn = 0; turn < left; turn++) b += ${call(index, "b", "a", "left - 1")};`;
    return `
    function f${index}(a: i32, b: i32, left: i32): ${type} {
      let wide: i64 = a, real: f64 = 0.5, lanes = i32x4.splat(b);
      ${statement(2, Math.min(index, 6), false)} ${chance.oneIn(3) ? again : ""} ${statement(2, 0, false)}
      ${leave}
    }`;
  });
  return `
    let calls = 0;
    function step(value: i32): i32 {
      pause();
      return value * 31 + calls++;
    }
    class Shape { measure(size: i32): i32 { return size + 1; } }
    class Slow extends Shape { measure(size: i32): i32 { return step(size) - size; } }
    const shapes: Shape[] = [new Shape(), new Slow()];
    const steps: ((value: i32) => i32)[] = [step, (value: i32): i32 => value ^ 5];
    ${functions.join("")}
    export function main(): void {
      for (let round = 0; round < ${ROUNDS}; round++) {
        ${functions.map((_, index) => `report(${call(index, "round", "calls", 2)}); report(calls);`).join("\n")}
      }
    }`;
}

/** The other task loops in a function that returns, so it uses all that the subject's switches do. */
const asFirmware = (program) => `
  import { delay, print, setting, spawn, yieldNow } from "tickwork/assembly";
  export { iterationsLeft } from "tickwork/assembly/kernel/preemption";
  const yields = setting("yields") != 0;
  let isDone = false;
  const sleeps = setting("sleeps") != 0;
  let pausesLeft = <i32>setting("pauses", -1);
  function pause(): void {
    if (yields) yieldNow();
    if (--pausesLeft != 0) return;
    if (sleeps) delay(1e9 as i64); else assert(false);
  }
  function report(value: i32): void { print(value); }
  function idle(turns: i32): i32 {
    for (let turn = 0; turn < turns; turn++) yieldNow();
    return turns > 1 ? idle(turns - 1) + turns : 1;
  }
  ${program}
  spawn("subject", 1, (): void => { main(); isDone = true; }, 65536);
  spawn("other", 1, (): void => { while (!isDone) assert(idle(3) == 6); });`;

async function stockResults(program: string): Promise<number[]> {
  const source = `declare function report(value: i32): void; function pause(): void {} ${program}`;
  const { error, stderr, binary } = await asc.compileString(source, {
    runtime: "stub",
    enable: "simd",
  });
  if (error) throw new Error(stderr.toString());
  const values: number[] = [];
  const imports = {
    input: { report: (value) => values.push(value) },
    env: { abort: () => ok(false) },
  };
  (await WebAssembly.instantiate(binary!, imports)).instance.exports.main();
  return values;
}

/** The calls at the pause of this number, where the subject faults or sleeps. */
async function callsAt(wasm, pauses, sleeps) {
  const paused = () => void (firmware.tasks()[0].waitsFor && firmware.stop());
  const settings = { pauses, sleeps, yields: true };
  const { firmware } = load(wasm, { settings, hooks: { paused, finished() {} } });
  return firmware.run().then(
    () => firmware.tasks()[0].frames,
    (fault) => fault.frames,
  );
}

export const passes: Target = {
  quickCases: 1,
  outcomes: ["preempted", "placed"],
  async run(chance, see) {
    const program = generate(chance);
    const [debug, wasm, expected] = await Promise.all([
      buildSource(asFirmware(program), { debug: true }),
      buildSource(asFirmware(program)),
      stockResults(program),
    ]);
    deepEqual(expected.length, 2 * ROUNDS * FUNCTIONS);
    const pauseCounts = [];
    for (const [yields, isForced] of [
      [false, false],
      [true, false],
      [false, true],
      [true, true],
    ]) {
      let pauses = 0;
      // With no turns left, the very next loop head switches out.
      const paused = () =>
        void (pauses++, isForced && (firmware.core.exports.iterationsLeft.value = 0));
      const { firmware, lines } = load(wasm, {
        settings: { yields },
        hooks: { paused, finished() {} },
      });
      await firmware.run();
      deepEqual(lines.map(Number), expected);
      pauseCounts.push(pauses);
    }
    if (pauseCounts[2] > 100 * pauseCounts[0]) see("preempted");
    const { firmware, lines } = load(debug, { settings: { yields: true } });
    await firmware.run();
    deepEqual(lines.map(Number), expected);
    for (let trial = 0; trial < 40; trial++) {
      const [pauses, sleeps] = [1 + chance.below(expected.at(-1)), chance.oneIn(2)];
      const calls = await callsAt(debug, pauses, sleeps);
      deepEqual(await callsAt(wasm, pauses, sleeps), calls);
      if (calls.length > 4) see("placed");
    }
  },
};
