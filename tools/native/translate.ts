// Turns a module into C with wasm2c, and fits the result to a memory whose place is a constant.

import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

export interface Translation {
  source: string;
  header: string;
  /** The size of the module's own memory, in pages. */
  pageCount: number;
}

const require = createRequire(import.meta.url);

/** A fused multiply and add rounds once where WebAssembly rounds twice, and a replay would differ. */
const PREFACE = `#ifdef __clang__
#pragma STDC FP_CONTRACT OFF
#else
#pragma GCC optimize("fp-contract=off")
#pragma GCC diagnostic ignored "-Wunused-but-set-parameter"
#endif
${["function", "parameter", "variable", "but-set-variable", "label", "value", "const-variable"]
  .map((what) => `#pragma GCC diagnostic ignored "-Wunused-${what}"`)
  .join("\n")}
#pragma GCC diagnostic ignored "-Wtype-limits"
#pragma GCC diagnostic ignored "-Winfinite-recursion"
#ifndef NDEBUG
#define NDEBUG
#endif
`;

/** Where wasm2c's helpers end, and the module's own declarations begin. */
const FIRST_DECLARATION = /^(static )?\w+ w2c_module_\w+\(w2c_module\*[,)]/m;
const ACCESS = /_default32\(&instance->w2c_memory, \(u64\)\((\w+)\)(?: \+ (\d+)u?)?/g;
const FUNCTION = /^\w+ (w2c_module_\w+)\(w2c_module\* instance[^\n]*\{\n[^]*?^\}$/gm;
const CALL = /\bw2c_module_\w+(?=\(instance)|\bCALL_INDIRECT/g;
const MOST_UNCHECKED_CALLS = 10;

async function runWasm2c(wasm: Uint8Array): Promise<[source: string, header: string]> {
  const cwd = await mkdtemp(join(tmpdir(), "tickwork-"));
  try {
    await writeFile(join(cwd, "module.wasm"), wasm);
    const words = ["module.wasm", "--disable-simd", "-n", "module", "-o", "module.c"];
    await promisify(execFile)(process.execPath, [require.resolve("wabt/bin/wasm2c"), ...words], {
      cwd,
    });
    const read = (name: string) => readFile(join(cwd, name), "utf8");
    return [await read("module.c"), await read("module.h")];
  } catch (cause) {
    const { stderr = "" } = cause as { stderr?: string };
    if (/0xfd|v128|simd|valid (local|\w+) type/i.test(stderr))
      throw new Error("this module uses SIMD: build it with --scalar", { cause });
    throw new Error(`wasm2c has failed: ${stderr.trim() || String(cause)}`, { cause });
  } finally {
    await rm(cwd, { recursive: true });
  }
}

/**
 * Makes a function check the C stack, unless only a few calls can follow it. Those fall in the room
 * that a board leaves beyond its `stack_bytes`.
 */
function withStackChecks(code: string): string {
  const callees = new Map<string, string[]>();
  for (const [definition, name = ""] of code.matchAll(FUNCTION))
    callees.set(name, [...new Set(definition.match(CALL))]);
  let shallow = new Set<string>();
  for (let depth = 0; depth < MOST_UNCHECKED_CALLS; depth++) {
    const known = [...callees].filter(([, names]) => names.every((name) => shallow.has(name)));
    shallow = new Set(known.map(([name]) => name));
  }
  return code.replace(FUNCTION, (definition, name: string) =>
    shallow.has(name) ? definition : definition.replace("FUNC_PROLOGUE", "CHECK_STACK"),
  );
}

export async function translate(wasm: Uint8Array): Promise<Translation> {
  const [source, header] = await runWasm2c(wasm);
  const start = source.search(FIRST_DECLARATION);
  const pages = /wasm_rt_allocate_memory\(&instance->w2c_memory, (\d+)/.exec(source)?.[1];
  if (start < 0 || pages === undefined)
    throw new Error("this wasm2c is not the version that Tickwork depends on");
  const code = withStackChecks(source.slice(start))
    .replace(ACCESS, (_, base: string, offset = "0") => `_at(${base}, ${offset as string}u`)
    .replaceAll(/\binstance->/g, "tickwork_instance.");
  return {
    source: `${PREFACE}${source.slice(0, start)}#include "access.h"\n\n${code}`,
    header,
    pageCount: Number(pages),
  };
}
