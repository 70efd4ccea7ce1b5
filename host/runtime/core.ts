import type { Pause } from "../generated/kernel.js";
import type { HostCall } from "../generated/ports.js";
import { messageOf, TickworkError } from "../errors.js";
import { Status } from "../generated/base.js";
import { layoutsOf } from "./interface.js";
import { type Imports, WasmModule } from "./wasm-module.js";

/** The exports that change the core. See assembly/ports/host/firmware.ts. */
export interface CoreCalls {
  tickwork_configure(isVirtual: number, tracing: number, nowUs: number): void;
  tickwork_start(): void;
  tickwork_add_host_task(): number;
  tickwork_begin(): void;
  tickwork_tick(nowUs: number): void;
  tickwork_interrupt(source: number, value: number, timeUs: number): void;
  tickwork_complete(task: number): void;
  tickwork_host_call(task: number, call: HostCall, target: number, timeUs: number): void;
  tickwork_run(dueUs: number): Pause;
  tickwork_save_globals(): number;
  tickwork_load_globals(): number;
}

interface CoreQueries {
  tickwork_wake_time(): number;
  tickwork_running_task(): number;
  tickwork_first_task(): number;
  tickwork_host_mailbox(task: number): number;
  tickwork_standstill(): number;
}

/** Sees everything that the core learns, in order. */
export interface PortObserver {
  exportCalled(name: string, values: number[]): void;
  importCalled(name: string): void;
  importReturned(value: number): void;
  memoryWritten(address: number, bytes: Uint8Array): void;
}

/** A browser may refuse a sound module, and tells why only in its message. */
function explainRefusal(cause: unknown): TickworkError {
  const text = messageOf(cause);
  if (/main thread/i.test(text)) {
    const message = "this firmware is too large to compile on a page: run it in a worker";
    return new TickworkError(Status.TooLarge, message, { cause });
  }
  if (/Content.Security.Policy|\bCSP\b/i.test(text)) {
    const message = "the page's security policy forbids WebAssembly: allow 'wasm-unsafe-eval'";
    return new TickworkError(Status.PermissionDenied, message, { cause });
  }
  const message = "this is not a WebAssembly module that this host can run";
  return new TickworkError(Status.InvalidArgument, message, { cause });
}

/**
 * Compiles a firmware file, with a clear error for anything that is not one.
 * @internal Node's own types have no `WebAssembly`.
 */
export function compileFirmware(wasm: Uint8Array): WebAssembly.Module {
  let module;
  try {
    module = new WebAssembly.Module(wasm as BufferSource);
  } catch (cause) {
    throw explainRefusal(cause);
  }
  // A newer module is refused as that, whatever else about it has changed.
  layoutsOf(module);
  const names = WebAssembly.Module.exports(module).map(({ name }) => name);
  if (names.includes("tickwork_run")) return module;
  const message = names.includes("tickwork_start_sizing")
    ? "this firmware is built for WASI: run it with --runtime wasmtime, or build it without --target"
    : "this module is not Tickwork firmware: make it with `tickwork build`";
  throw new TickworkError(Status.InvalidArgument, message);
}

function wrapEach(
  functions: object,
  wrap: (name: string, inner: Imports[string]) => Imports[string],
): Imports {
  const entries = Object.entries(functions as Imports).filter(
    ([, inner]) => typeof inner === "function",
  );
  return Object.fromEntries(entries.map(([name, inner]) => [name, wrap(name, inner)]));
}

function observed(imports: Imports, observer: PortObserver): Imports {
  return wrapEach(imports, (name, inner) => (...values) => {
    observer.importCalled(name);
    const result = inner(...values);
    if (result !== undefined) observer.importReturned(result);
    return result;
  });
}

/**
 * A module with a kernel. The host changes it only through `calls`, `write` and what its imports
 * return, so an observer of those three can repeat any run.
 */
export class Core extends WasmModule<CoreCalls & CoreQueries> {
  readonly calls: CoreCalls;

  /** @internal */
  constructor(
    module: WebAssembly.Module,
    imports: Imports,
    private readonly observer?: PortObserver,
  ) {
    super(module, observer ? observed(imports, observer) : imports);
    this.calls = this.exports;
    if (observer === undefined) return;
    this.calls = wrapEach(this.exports, (name, inner) => (...values) => {
      observer.exportCalled(name, values);
      return inner(...values);
    }) as unknown as CoreCalls;
  }

  write(address: number, bytes: Uint8Array): void {
    this.bytes.set(bytes, address);
    this.observer?.memoryWritten(address, bytes);
  }

  /** Writes at most `capacity` UTF-16 units of `text`. */
  writeText(address: number, text: string, capacity: number): void {
    const length = Math.min(text.length, capacity);
    const units = Uint16Array.from({ length }, (_, index) => text.charCodeAt(index));
    this.write(address, new Uint8Array(units.buffer));
  }
}
