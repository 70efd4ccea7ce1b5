import { expect, it } from "vitest";
import { buildSource, load } from "../support/firmware.js";
import { built, marksOf } from "./support.js";

const { marks, lineOf } = marksOf("language");

it("firmware means what TypeScript would, and a callback of the library's is preempted", async () => {
  const { firmware, lines } = load((await built("language")).wasm);
  await firmware.run();
  expect(lines).toEqual(["11", "2951", "213", "20000", "2", "1", "urgent", "summed"]);
});

it("warns of each late allocation and each quiet difference, and of nothing else", async () => {
  const { warnings } = await built("language");
  const found = Object.fromEntries(
    warnings.map((warning) => [marks([warning])[0], warning.message]),
  );
  expect(found).toEqual({
    default: expect.stringContaining("gets 1, the default of the base class"),
    reciprocal: expect.stringContaining("gives 0: write 1.0 / 400"),
    variable: expect.stringContaining("gives 0: write 1.0 / <f64>rateHz"),
    fraction: expect.stringContaining("gives 2: write 1000.0 / 400"),
    map: expect.stringContaining(
      `neverRun (language.ts:${lineOf("caller")}) -> remember (language.ts:${lineOf("map")}) -> Map.set`,
    ),
    callback: expect.stringContaining("new Cell"),
    kept: expect.stringContaining("new Cell"),
    push: expect.stringContaining("Array.push"),
    literal: expect.stringContaining("can allocate after start-up"),
    new: expect.stringContaining("new Cell"),
  });
});

it("a closure is refused with one error, which names spawnWith", async () => {
  const source = `import { print, spawn } from "tickwork/assembly";
    for (let id = 0; id < 3; id++) spawn("t", 1, (): void => print(id));`;
  const { diagnostics } = await buildSource(source).catch((error) => error);
  expect(diagnostics).toMatchObject([{ line: 2, message: expect.stringContaining("spawnWith") }]);
});

it("a crash of the compiler names its line", async () => {
  const source = `const numbers = [1];
    const doubled = numbers.map<i32>((): i32 => doubled.length);`;
  const { diagnostics } = await buildSource(source).catch((error) => error);
  expect(diagnostics.at(-1)).toMatchObject({
    line: 2,
    file: expect.stringMatching(/\.ts$/),
    message: expect.stringMatching(/^the compiler has crashed/),
  });
});
