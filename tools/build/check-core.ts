// Type-checks the whole core with asc. The compiler only looks at code that is
// used, so it is made to compile every function and method that is not generic.

import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  ClassPrototype,
  Compiler,
  type Element,
  FunctionPrototype,
  type Program,
  PropertyPrototype,
} from "assemblyscript";
import { compile } from "./compile.js";
import type { CompileOptions } from "./compiler.js";
import { BuildError, formatDiagnostic } from "./diagnostics.js";
import { PACKAGE_ROOT } from "./paths.js";
import TickworkTransform from "./transform.js";

/** Each port defines the same globals, so each is checked in a build of its own. */
const BUILDS: { options: CompileOptions; covers: RegExp }[] = [
  { options: {}, covers: /^(?!ports\/(spec|wasi)\/|modules\/decoder\/command)/ },
  {
    options: { target: "wasi", buses: true },
    covers: /^(ports\/(board|wasi)\/|modules\/decoder\/command)/,
  },
];

function compileElement(compiler: Compiler, element: Element): void {
  const { resolver } = compiler.program;
  if (element instanceof PropertyPrototype && !element.isField) {
    for (const accessor of [element.getterPrototype, element.setterPrototype])
      if (accessor) compileElement(compiler, accessor);
  } else if (
    element instanceof FunctionPrototype &&
    element.bodyNode &&
    !element.typeParameterNodes?.length
  ) {
    const instance = resolver.resolveFunction(element, null);
    if (instance) compiler.compileFunction(instance, true);
  } else if (element instanceof ClassPrototype && !element.typeParameterNodes?.length) {
    for (const member of resolver.resolveClass(element, null)?.members?.values() ?? [])
      compileElement(compiler, member);
  }
}

/** The files of the build in hand, as the compiler names them. */
let covered = new Set<string>();

class Exhaustive extends TickworkTransform {
  afterInitialize(program: Program): void {
    const prototype = Compiler.prototype as unknown as {
      compileModuleExports: (this: Compiler, file: unknown) => void;
    };
    const original = prototype.compileModuleExports;
    const files = [...program.filesByName.values()];
    const last = files.findLast((file) => file.source.normalizedPath === "all.ts");
    prototype.compileModuleExports = function (file) {
      original.call(this, file);
      if (file !== last) return;
      prototype.compileModuleExports = original;
      for (const { members } of files.filter(({ internalName }) => covered.has(internalName))) {
        for (const element of members?.values() ?? []) compileElement(this, element);
      }
    };
  }

  override afterCompile(): void {}
}

const sources = readdirSync(join(PACKAGE_ROOT, "assembly"), { recursive: true, encoding: "utf8" })
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => /(?<!\.d)\.ts$/.test(path));
const folder = mkdtempSync(join(tmpdir(), "tickwork-"));
try {
  for (const { options, covers } of BUILDS) {
    const names = sources
      .filter((path) => covers.test(path))
      .map((path) => `tickwork/assembly/${path.slice(0, -3)}`);
    covered = new Set(names.map((name) => `~lib/${name}`));
    writeFileSync(join(folder, "all.ts"), names.map((name) => `import "${name}";\n`).join(""));
    const { warnings } = await compile(join(folder, "all.ts"), options, [Exhaustive]);
    if (warnings.length > 0) throw new BuildError(warnings);
    console.log(
      `asc: ${names.length} files are sound for ${options.target ?? "a JavaScript host"}`,
    );
  }
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  for (const diagnostic of error.diagnostics) console.error(formatDiagnostic(diagnostic, "error"));
  process.exitCode = 1;
} finally {
  rmSync(folder, { recursive: true });
}
