// Has the module report each line that it runs. See host/runtime/line-counter.ts.

import { resolve } from "node:path";
import { Node, type Program, type Range, type Source } from "assemblyscript";
import { COVERED_FILES_SECTION } from "../../../host/runtime/line-counter.js";
import { inPackage } from "../paths.js";
import { coverageSettings, isMeasured } from "./settings.js";
import { markLines } from "./statements.js";

/** Defined by the compiler, which keeps 64-bit numbers in a form of its own. */
declare function i64_new(low: number): never;

const CORE = "~lib/tickwork/";
const COUNT = "__tickworkCover";
const DECLARATION = `@global @external("tickwork", "cover") declare function ${COUNT}(file: i32, line: i32): void;`;
/** Only modules for a JavaScript host, and specs, have a host that can count. */
const COUNTING_PORTS = /^~lib\/tickwork\/assembly\/ports\/(host\/module|spec\/port)$/;

function pathOf({ normalizedPath: path }: Source, folder: string): string | undefined {
  if (path.startsWith(CORE)) return inPackage(path.slice(CORE.length));
  return path.startsWith("~") ? undefined : resolve(folder, path);
}

function countingCall(values: number[], range: Range): Node {
  const name = Node.createIdentifierExpression(COUNT, range);
  const literals = values.map((value) =>
    Node.createIntegerLiteralExpression(i64_new(value), range),
  );
  return Node.createExpressionStatement(Node.createCallExpression(name, null, literals, range));
}

/** Does nothing unless coverage is being measured. It must see the source as it was written. */
export function addLineCounts(program: Program, folder: string): void {
  const settings = coverageSettings();
  if (!settings || !program.sources.some(({ internalPath }) => COUNTING_PORTS.test(internalPath)))
    return;
  const files: string[] = [];
  for (const source of program.sources) {
    const path = pathOf(source, folder);
    if (path === undefined || !isMeasured(path, settings.sources)) continue;
    const file = files.push(path) - 1;
    markLines(source, (line, { range }) => [countingCall([file, line], range)]);
  }
  program.parser.parseFile(DECLARATION, "~lib/tickwork-coverage.ts", false);
  program.module.addCustomSection(COVERED_FILES_SECTION, Buffer.from(JSON.stringify(files)));
}
