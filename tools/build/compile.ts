// Drives the AssemblyScript compiler.

import { readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import type { Program } from "assemblyscript";
import asc from "assemblyscript/asc";
import type { Transform } from "assemblyscript/transform";
import type { FirmwareMap } from "../../host/formats/firmware-map.js";
import { hashOf } from "./cache.js";
import type { Compiled, CompileOptions } from "./compiler.js";
import { BuildError, type Diagnostic } from "./diagnostics.js";
import { notesOf } from "./language/notes.js";
import { packageIndex } from "./packages.js";
import { PACKAGE_ROOT } from "./paths.js";
import { decodeSource } from "./source-text.js";
import TickworkTransform from "./transform.js";

const CORE_FOLDER = join(PACKAGE_ROOT, "assembly");
const CORE_LIBRARY = "~lib/tickwork/assembly";
/** Wherever the compiler looks for the package, it is given the core that matches this tool. */
const CORE_LOOKUP = /(?:^|\/)node_modules\/tickwork\/assembly(\/.*)$/;
const RUNTIME_FILE = "~tickwork-runtime";
const NO_CLOSURES =
  "a function cannot use a local variable of the code around it, since there are no closures: pass it as an argument, with spawnWith() for a task, or declare it at the top level";
const TRANSFORM_PREFIX = "Transform 'tickwork': ";
const ERROR_CATEGORY = 3;
/** Warnings about 64-bit addresses, and that a class is no WebAssembly export. Neither matters. */
const IGNORED_WARNINGS = [201, 235];

/** The compiler reads its runtime first and exports what that exports, so the port goes there. */
function runtimeSource({ library, target = "host" }: CompileOptions): string {
  const ports = library ? ["module"] : ["module", "firmware"];
  return [
    'import "tickwork/assembly/base/runtime";',
    ...ports.map((port) => `export * from "tickwork/assembly/ports/${target}/${port}";`),
  ].join("\n");
}

function compilerArguments(entry: string, options: CompileOptions): string[] {
  const isWasi = options.target === "wasi";
  return [
    ...[basename(entry), "--baseDir", dirname(entry), "--outFile", "module.wasm"],
    ...["--config", "~tickwork-asconfig.json", "--runtime", RUNTIME_FILE],
    ...["--optimizeLevel", "3", "--shrinkLevel", options.library ? "0" : isWasi ? "2" : "1"],
    ...(isWasi ? ["--use", "TICKWORK_WASI=1"] : []),
    ...(isWasi && !options.library ? ["--use", "TICKWORK_SMALL=1"] : []),
    ...(options.buses ? ["--use", "TICKWORK_BUSES=1"] : []),
    ...(options.stackBytes ? ["--use", `TICKWORK_STACK_BYTES=${options.stackBytes}`] : []),
    ...["--exportStart", "tickwork_start"],
    ...["--use", `abort=${CORE_LIBRARY}/base/fault/abortToFault`],
    ...["--use", `seed=${CORE_LIBRARY}/base/fault/fixedSeed`],
    ...(options.scalar ? [] : ["--enable", "simd"]),
    ...(options.debug ? ["--debug"] : []),
  ];
}

interface Position {
  start: number;
  source: { normalizedPath: string };
}

/** `texts` has each file that has been read, by the compiler's path for it. */
function toDiagnostic(
  message: string,
  range: Position | null,
  folder: string,
  texts: Map<string, string>,
): Diagnostic {
  if (range === null) return { message };
  const path = range.source.normalizedPath;
  const isLibrary = path.startsWith("~");
  const file = isLibrary ? path.replace("~lib/", "") : relative(".", join(folder, path));
  const text = texts.get(path);
  if (text === undefined) return { message, file };
  const before = text.slice(0, range.start).split("\n");
  const line = before.length;
  const column = (before.at(-1)?.length ?? 0) + 1;
  return { message, file, line, column, sourceLine: text.split(/\r?\n/)[line - 1] };
}

/** The compiler calls a captured variable unassigned first, which only misleads. */
function explainClosures(errors: Diagnostic[]): Diagnostic[] {
  const closures = errors.filter(({ message }) => message === "Not implemented: Closures");
  const isBeside = ({ file, line, column }: Diagnostic) =>
    closures.some((other) => other.file === file && other.line === line && other.column === column);
  return errors.flatMap((error) =>
    closures.includes(error) ? { ...error, message: NO_CLOSURES } : isBeside(error) ? [] : error,
  );
}

/** Notes in `sources` what it found, for each file outside the core. */
function readSource(path: string, sources: Compiled["sources"]): string | null {
  const core = CORE_LOOKUP.exec(path.replaceAll("\\", "/"))?.[1];
  try {
    const bytes = readFileSync(core === undefined ? path : join(CORE_FOLDER, core));
    if (core === undefined) sources[path] = hashOf(bytes);
    return decodeSource(bytes);
  } catch {
    // The compiler tries several paths for each import, and reports the one that it cannot find.
    if (core === undefined) sources[path] = null;
    return null;
  }
}

/** The compiler keeps its state in globals, so builds take turns. */
let lastBuild: Promise<unknown> = Promise.resolve();

async function runCompiler(
  entry: string,
  options: CompileOptions,
  transforms: (typeof TickworkTransform)[],
): Promise<Compiled> {
  const folder = dirname(entry);
  const builtIn: Record<string, string> = {
    [`${RUNTIME_FILE}.ts`]: runtimeSource(options),
    "~tickwork-asconfig.json": "{}",
  };
  const texts = new Map<string, string>();
  const sources: Compiled["sources"] = {};
  const errors: Diagnostic[] = [];
  const warnings: Diagnostic[] = [];
  let wasm: Uint8Array | undefined;
  let map: FirmwareMap | undefined;
  let program: Program | undefined;
  const reporting = transforms.map(
    (Base) =>
      class extends Base {
        override onMap = (made: FirmwareMap) => void (map = made);
        override afterParse(): void {
          program = this.program;
          super.afterParse();
        }
      },
  );
  const { error } = await asc.main(compilerArguments(entry, options), {
    stderr: asc.createMemoryStream(),
    readFile: (name, base) => {
      const [path, read] = [resolve(base, name), (file: string) => readSource(file, sources)];
      const text = builtIn[basename(name)] ?? read(path) ?? packageIndex(path, read);
      if (text !== null) texts.set(name.replace(/^.*node_modules\//, "~lib/"), text);
      return text;
    },
    writeFile: (name, contents) => {
      if (name.endsWith(".wasm") && typeof contents !== "string") wasm = contents.slice();
    },
    reportDiagnostic: ({ code, category, message, range }) => {
      if (IGNORED_WARNINGS.includes(code)) return;
      (category === ERROR_CATEGORY ? errors : warnings).push(
        toDiagnostic(message.replace(TRANSFORM_PREFIX, ""), range, folder, texts),
      );
    },
    transforms: reporting as unknown as Transform[],
  });
  if (error || wasm === undefined) {
    if (errors.length === 0) errors.push({ message: error?.message ?? "no output" });
    const file = relative(".", entry);
    const failure = new BuildError(explainClosures(errors).map((found) => ({ file, ...found })));
    throw Object.assign(failure, { sources });
  }
  warnings.push(
    ...(program ? notesOf(program).warnings : []).map(({ message, range }) =>
      toDiagnostic(message, range, folder, texts),
    ),
  );
  return { wasm, map, warnings, sources };
}

/** @internal Its declaration would bring the compiler's own types into each user's project. */
export function compile(
  entry: string,
  options: CompileOptions,
  transforms: (typeof TickworkTransform)[] = [TickworkTransform],
): Promise<Compiled> {
  const build = lastBuild.then(() => runCompiler(resolve(entry), options, transforms));
  lastBuild = build.catch(() => undefined);
  return build;
}
