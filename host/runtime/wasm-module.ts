import { instantiateSync } from "@assemblyscript/loader";
import { FirmwareFault, messageOf } from "../errors.js";
import { Status } from "../generated/base.js";
import { type Layouts, layoutsOf } from "./interface.js";
import { coverageImports } from "./line-counter.js";

export type Imports = Record<string, (...values: number[]) => number | undefined>;

export interface CommonExports {
  tickwork_start(): void;
  tickwork_memory_used(): number;
  /** The address of the running task, or 0. Only in modules with a kernel. */
  tickwork_running_task?(): number;
}

export interface FaultOrigin {
  /** The file and line that the module itself gives. */
  place?: string;
  /** What the engine threw, unless the module is still inside its call of `fault`. */
  cause?: Error;
}

/** Engines report an exhausted call stack in their own ways. */
function isCallStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack|too much recursion/i.test(error.message);
}

/** One instance of a Tickwork module. Its memory never grows, so views of it stay valid. */
export class WasmModule<Exports = unknown> {
  readonly exports: Exports & CommonExports;
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly view: DataView;
  readonly layouts: Layouts;
  /** Reads the string at an address. */
  readonly text: (address: number) => string;

  /** @internal Node's own types have no `WebAssembly`. */
  constructor(wasm: Uint8Array | WebAssembly.Module, imports: Imports = {}) {
    const module =
      wasm instanceof WebAssembly.Module ? wasm : new WebAssembly.Module(wasm as BufferSource);
    this.layouts = layoutsOf(module);
    const fault = (status: Status, message: number, file: number, line: number): never => {
      const place = file === 0 ? undefined : `${this.text(file)}:${line}`;
      throw this.faultOf(status, this.text(message), { place });
    };
    const { exports, instance } = instantiateSync(module, {
      tickwork: { ...coverageImports(module), ...imports, fault },
    });
    const { buffer } = instance.exports.memory as WebAssembly.Memory;
    // The loader's wrappers cost more than most calls do, so those go to the instance itself.
    // Its own table is a dictionary, which is slower to look up than a copy.
    this.exports = { ...instance.exports } as Exports & CommonExports;
    this.text = (address) => exports.__getString(address);
    this.bytes = new Uint8Array(buffer);
    this.view = new DataView(buffer);
  }

  /** Runs the module's top-level code. */
  start(): void {
    try {
      this.exports.tickwork_start();
    } catch (error) {
      throw this.explain(error);
    }
  }

  uint32(address: number): number {
    return this.view.getUint32(address, true);
  }

  /** Reads the string to which the field at `address` refers. */
  textAt(address: number): string {
    return this.text(this.uint32(address));
  }

  /** Reads a signed 64-bit integer as a number, which is exact up to 2^53. */
  int64(address: number): number {
    return this.view.getInt32(address + 4, true) * 2 ** 32 + this.view.getUint32(address, true);
  }

  /** Turns what the engine threw into a fault that names the task. Other errors pass through. */
  explain(error: unknown): unknown {
    if (error instanceof WebAssembly.RuntimeError) {
      return this.faultOf(Status.Trap, `trap: ${messageOf(error)}`, { cause: error });
    }
    if (error instanceof FirmwareFault || !isCallStackOverflow(error)) return error;
    const detail = "stack overflow: calls are nested too deeply";
    return this.faultOf(Status.StackOverflow, detail, { cause: error as Error });
  }

  /** @internal */
  protected faultOf(status: Status, detail: string, { place, cause }: FaultOrigin): FirmwareFault {
    const where = place === undefined ? "" : ` (${place.replace("~lib/", "")})`;
    return new FirmwareFault(status, detail + where, this.runningTask(), cause && { cause });
  }

  runningTask(): string | null {
    const task = this.exports.tickwork_running_task?.() ?? 0;
    return task === 0 ? null : this.textAt(task + this.layouts.task.name);
  }
}
