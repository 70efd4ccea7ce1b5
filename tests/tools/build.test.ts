import { readdirSync, readFileSync } from "node:fs";
import binaryen from "assemblyscript/binaryen";
import { describe, expect, it } from "vitest";
import { generatedFiles } from "../../tools/generate/files.js";
import { buildSource } from "../support/firmware.js";

describe.each(readdirSync("dist/wasm").filter((name) => name.endsWith(".wasm")))(
  "the shipped module %s",
  (name) => {
    const module = binaryen.readBinary(readFileSync(`dist/wasm/${name}`));
    const text = module.emitText();

    it("has fixed memory, and no instruction to grow it", () => {
      const { initial, max } = module.getMemoryInfo();
      expect(max).toBe(initial);
      expect(text).toContain("i32.load");
      expect(text).not.toContain("memory.grow");
    });

    // Fusion is one long chain of doubles, and NMEA is read a byte at a time: neither fills lanes.
    it("uses SIMD unless it is the scalar build, fusion or NMEA", () => {
      expect(text.includes("v128")).toBe(!/\.scalar\.|^(fusion|nmea)/.test(name));
    });
  },
);

describe("build", () => {
  it("lists each mistake with its file, line and column", async () => {
    const source =
      '\ufeffimport { spawn } from "tickwork/assembly";\r\n\r\nspawn("a", 1, (): void => {\r\n  const n: i32 = "x";\r\n});\r\n';
    const error = await buildSource(source).catch((error) => error);
    expect(error.diagnostics).toMatchObject([
      { file: expect.stringMatching(/app\.ts$/), line: 4, column: 18 },
    ]);
    expect(error.message).toMatch(
      /app\.ts:4:18: error: .* not assignable to type 'i32'\.\n {4}const n: i32 = "x";\n {19}\^$/,
    );
  });

  it("says what to use instead of a call that no host supplies", async () => {
    await expect(buildSource('console.log("hello");')).rejects.toThrow(
      "console.log, which no Tickwork host supplies: use print()",
    );
  });

  it("sizes memory to what start-up needs, or refuses a size that is too small", async () => {
    const source = "const table = new StaticArray<u8>(200_000); table[7] = 1;";
    const { exports } = new WebAssembly.Instance(
      new WebAssembly.Module(await buildSource(source)),
      {
        tickwork: new Proxy({}, { get: () => () => 0 }),
      },
    );
    expect(exports.memory.buffer.byteLength).toBe(4 * 65_536);
    await expect(buildSource(source, { memoryBytes: 65_536 })).rejects.toThrow(
      /needs 20\d{4} bytes of memory, but was given 65536/,
    );
  });
});

it("the generated files are up to date", async () => {
  const files = await generatedFiles();
  expect(files.size).toBeGreaterThan(5);
  for (const [path, text] of files) expect(readFileSync(path, "utf8"), path).toBe(text);
});
