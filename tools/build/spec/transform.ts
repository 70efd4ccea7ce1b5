// Builds an as-pect spec as firmware is built, with the port for specs in place of a host's.

import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { type Parser, Program } from "assemblyscript";
import { libraryFiles } from "assemblyscript/asc";
import { packageIndex } from "../packages.js";
import type { Module } from "../passes/ir.js";
import { addGlobalsAccess } from "../passes/snapshot.js";
import { inPackage } from "../paths.js";
import TickworkTransform from "../transform.js";

const LIBRARY = "~lib/";
const CORE = "tickwork/";
const PORT = `${CORE}assembly/ports/spec`;
const SWITCHING = `${LIBRARY}${CORE}assembly/kernel/context`;

const read = (path: string) => (existsSync(path) ? readFileSync(path, "utf8") : null);

/** The source for an import that `build` would find and as-pect's own search would not. */
function offer(name: string, folder: string): void {
  if (name.startsWith(CORE)) {
    for (const file of [name, `${name}/index`]) {
      const text = read(inPackage(`${file.slice(CORE.length)}.ts`));
      if (text !== null) libraryFiles[file] = text;
    }
  } else if (!Object.hasOwn(libraryFiles, name)) {
    const folders = createRequire(resolve(folder, "index.js")).resolve.paths(name) ?? [];
    const home = folders.map((modules) => join(modules, name)).find(existsSync);
    const index = home && join(home, "index.ts");
    const text = index && !existsSync(index) && packageIndex(index, read);
    if (text) libraryFiles[`${name}/index`] = text;
  }
}

export class SpecTransform extends TickworkTransform {
  constructor() {
    super();
    if (!(this.program instanceof Program))
      throw new Error("as-pect and Tickwork must share one installed copy of assemblyscript");
    // as-pect reads the files, and a transform gets no say in it. But the compiler looks in its own
    // library first, so each import is offered there just before it is looked for.
    const { parser } = this.program;
    const nextFile = parser.nextFile.bind(parser);
    parser.nextFile = () => {
      const path = nextFile();
      if (path?.startsWith(LIBRARY)) offer(path.slice(LIBRARY.length), this.baseDir);
      return path;
    };
  }

  override afterParse(): void {
    const { parser, sources } = this.program;
    // Code that cannot wait needs no scheduler, and is built sooner without one.
    const mayWait = sources.some(({ internalPath }) => internalPath === SWITCHING);
    const scheduler = mayWait ? `export * from "${PORT}/scheduler";` : "";
    parser.parseFile(`import "${PORT}/port"; ${scheduler}`, "~tickwork-spec.ts", true);
    parseImports(parser);
    super.afterParse();
  }

  override afterCompile(module: Module): void {
    super.afterCompile(module);
    if (module.getExport("tickwork_save_globals") === 0) addGlobalsAccess(module);
  }
}

/** The compiler would parse them only after the passes that have to see them. */
function parseImports(parser: Parser): void {
  for (let path = parser.nextFile(); path !== null; path = parser.nextFile()) {
    const name = path.slice(LIBRARY.length);
    const file = Object.hasOwn(libraryFiles, name) ? name : `${name}/index`;
    parser.parseFile(libraryFiles[file] ?? null, `${LIBRARY}${file}.ts`, false);
  }
}
