// The compiler's own process. Loading the compiler adds listeners and needs an engine flag, which
// a program that imports `tickwork/build` should not get.

import { setFlagsFromString } from "node:v8";
import { messageOf } from "../../host/errors.js";
import type { CompileReply, CompileRequest } from "./compiler.js";
import { BuildError } from "./diagnostics.js";

// Binaryen is itself WebAssembly, and V8 would spend longer optimising all of it than one build
// spends running it. With this budget, only the hottest part is optimised.
setFlagsFromString("--wasm-tiering-budget=200000000");
const loading = import("./compile.js");

async function serve({ entry, options, folder }: CompileRequest): Promise<CompileReply> {
  try {
    process.chdir(folder);
    return { compiled: await (await loading).compile(entry, options) };
  } catch (error) {
    if (error instanceof BuildError) return { errors: error.diagnostics, sources: error.sources };
    return { errors: [{ message: messageOf(error), file: entry }] };
  }
}

process.on(
  "message",
  (request: CompileRequest) => void serve(request).then((reply) => process.send?.(reply)),
);
process.on("disconnect", () => process.exit());
// Ctrl-C reaches the whole group of processes, and is for the parent to deal with.
process.on("SIGINT", () => undefined);
