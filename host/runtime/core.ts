import type { Pause } from "../generated/kernel.js";
import type { HostCall } from "../generated/ports.js";
import { type FirmwareFault, messageOf, type SourceFrame, TickworkError } from "../errors.js";
import { attachedMap, isMapOf } from "../formats/firmware-map.js";
import { Status } from "../generated/base.js";
import { layoutsOf } from "./interface.js";
import { coverageImports } from "./line-counter.js";
import { withMapForDebugger } from "./places/debugging.js";
import { offsetsIn, offsetsNow, withWholeStacks } from "./places/engine-stack.js";
import { Locator } from "./places/locator.js";
import { type FaultOrigin, type Imports, WasmModule } from "./wasm-module.js";

/** The exports that change the core. See assembly/ports/host/firmware.ts. */
export interface CoreCalls {
  tickwork_configure(isVirtual: number, tracing: number, nowUs: number): void;
  tickwork_start(): void;
  tickwork_add_host_task(): number;
  tickwork_explore(): void;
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

/** Firmware that is ready to be instantiated, any number of times. */
export interface Program {
  wasm: Uint8Array;
  /** @internal */
  module: WebAssembly.Module;
  locator?: Locator;
  /** Why it has no locator. */
  mapTrouble?: string;
}

export function loadProgram(wasm: Uint8Array, map = attachedMap(wasm)): Program {
  if (map === undefined || !isMapOf(map, wasm)) {
    const mapTrouble = map
      ? "the map is of another build of this firmware"
      : "the firmware has no map, which a build writes beside it";
    return { wasm, module: compileFirmware(wasm), mapTrouble };
  }
  return {
    wasm,
    module: compileFirmware(withMapForDebugger(wasm, map)),
    locator: new Locator(map, wasm),
  };
}

/** An instance that no host serves, for reading memory that is copied into it. */
export function idleCore(program: Program): Core {
  const idle = WebAssembly.Module.imports(program.module).map(
    ({ name }) => [name, () => 0] as const,
  );
  return new Core(program, Object.fromEntries(idle));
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
  readonly locator: Locator | undefined;
  readonly mapTrouble: string | undefined;

  /** @internal */
  constructor(
    { module, locator, mapTrouble }: Program,
    imports: Imports,
    private readonly observer?: PortObserver,
  ) {
    super(module, {
      ...(observer ? observed(imports, observer) : imports),
      ...coverageImports(module),
    });
    this.locator = locator;
    this.mapTrouble = mapTrouble;
    this.calls = this.exports;
    if (locator) {
      const { tickwork_start, tickwork_run } = this.exports as {
        tickwork_start: () => void;
        tickwork_run: (dueUs: number) => Pause;
      };
      this.exports.tickwork_start = () => withWholeStacks(tickwork_start);
      this.exports.tickwork_run = (dueUs) => withWholeStacks(tickwork_run, dueUs);
    }
    if (observer === undefined) return;
    this.calls = wrapEach(this.exports, (name, inner) => (...values) => {
      observer.exportCalled(name, values);
      return inner(...values);
    }) as unknown as CoreCalls;
  }

  /** Where a task that has switched out is. */
  framesOf(task: number): SourceFrame[] {
    return this.locator?.frames(this.locator.waiting(this, task)) ?? [];
  }

  /** For one of the core's callbacks: the places of the code that has called it. */
  placesNow(): number[] {
    return this.locator?.executing(this, this.exports.tickwork_running_task(), offsetsNow()) ?? [];
  }

  /** @internal */
  protected override faultOf(
    status: Status,
    detail: string,
    { place, cause }: FaultOrigin,
  ): FirmwareFault {
    const { locator, mapTrouble } = this;
    if (!locator)
      return Object.assign(super.faultOf(status, detail, { place, cause }), { mapTrouble });
    const task = this.exports.tickwork_running_task();
    const offsets = cause ? offsetsIn(cause) : offsetsNow();
    const overflow =
      status === Status.StackOverflow && !cause ? locator.overflow(this, task, offsets) : undefined;
    const frames = locator.frames(overflow?.places ?? locator.executing(this, task, offsets));
    const [nearest] = frames;
    if (overflow) detail += ` (it needed ${overflow.neededBytes} bytes)`;
    if (nearest && place?.startsWith("~lib/")) place = `${nearest.file}:${nearest.line}`;
    const fault = super.faultOf(status, detail, { place, cause });
    fault.frames = frames;
    if (offsets.length === 0) fault.mapTrouble = "this engine does not tell where WebAssembly is";
    return fault;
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
