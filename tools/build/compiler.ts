// Keeps one compiler process for all of a program's builds, since a warm one is far quicker.

import { type ChildProcess, fork } from "node:child_process";
import { resolve } from "node:path";
import type { FirmwareMap } from "../../host/formats/firmware-map.js";
import { BuildError, type Diagnostic } from "./diagnostics.js";
import { inPackage } from "./paths.js";

export interface CompileOptions {
  /** What the module runs under: a JavaScript host (the default), or a WASI runtime. */
  target?: "host" | "wasi";
  /** For WASI: imports I2C, SPI and pins from the embedder. */
  buses?: boolean;
  /** Leaves SIMD out, for interpreters and small devices. The results are the same. */
  scalar?: boolean;
  /** For a debugger: no inlining, and names for functions and locals. For WASI, only names. */
  debug?: boolean;
  /** Builds plain exported functions with no kernel, instead of firmware. */
  library?: boolean;
  /** The stack of a task that does not name its size. The default is 4096. */
  stackBytes?: number;
}

export interface Compiled {
  wasm: Uint8Array;
  /** It is not yet bound to a finished module. */
  map?: FirmwareMap;
  warnings: Diagnostic[];
  /** Each file outside the core that the compiler looked for, with the hash of what it found. */
  sources: Record<string, string | null>;
}

export interface CompileRequest {
  entry: string;
  options: CompileOptions;
  /** Messages name files from here. */
  folder: string;
}

export type CompileReply =
  { compiled: Compiled } | { errors: Diagnostic[]; sources?: Compiled["sources"] };

let child: ChildProcess | undefined;
let lastBuild: Promise<unknown> = Promise.resolve();

function start(): ChildProcess {
  const isSource = import.meta.url.endsWith(".ts");
  const file = isSource
    ? inPackage("tools/build/compiler-process.ts")
    : inPackage("dist/tools/build/compiler-process.js");
  // The compiler makes much short-lived garbage.
  const execArgv = ["--max-semi-space-size=64", ...(isSource ? ["--import", "tsx"] : [])];
  const started = fork(file, {
    cwd: inPackage(),
    execArgv,
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  const forget = () => void (child === started && (child = undefined));
  return started.on("exit", forget).on("error", forget);
}

function ask(request: CompileRequest): Promise<Compiled> {
  const compiler = (child ??= start());
  return new Promise((succeed, fail) => {
    const finish = (reply: CompileReply) => {
      compiler.off("message", finish).off("exit", onLoss).off("error", onLoss);
      // An idle compiler must not keep the program from ending.
      compiler.unref();
      compiler.channel?.unref();
      if ("compiled" in reply) succeed(reply.compiled);
      else fail(Object.assign(new BuildError(reply.errors), { sources: reply.sources ?? {} }));
    };
    const onLoss = (cause: unknown, signal?: string | null) =>
      finish({
        errors: [
          {
            message: `the compiler's process has ended (${signal ?? String(cause)})`,
            file: request.entry,
          },
        ],
      });
    compiler.on("message", finish).on("exit", onLoss).on("error", onLoss).ref();
    compiler.channel?.ref();
    compiler.send(request);
  });
}

export function compileApart(
  entry: string,
  { target, buses, scalar, debug, library, stackBytes }: CompileOptions,
): Promise<Compiled> {
  const request = {
    entry: resolve(entry),
    options: { target, buses, scalar, debug, library, stackBytes },
    folder: process.cwd(),
  };
  const build = lastBuild.then(() => ask(request));
  lastBuild = build.catch(() => undefined);
  return build;
}
