// Stands between as-pect and a spec's module, so that each test runs as a task in virtual time, and
// leaves nothing behind for the next. See assembly/ports/spec/scheduler.ts.

import { coverageImports } from "../../../host/runtime/line-counter.js";
import { checkpoint, type Restorable } from "./checkpoint.js";

type Import = (...values: number[]) => unknown;

interface AspectImports {
  __aspect: Record<string, Import>;
}

interface SpecExports extends Restorable {
  __call(callback: number): void;
  /** Only in a spec that can wait. */
  tickwork_spec_run?(callback: number): void;
  tickwork_spec_call?(callback: number): number;
}

/** What a `shared` callback does, a `describe` or a `beforeAll`, is kept for the tests after it. */
type Role = "shared" | "beforeEach" | "test" | "afterEach";

/** The imports that hand as-pect a callback, with its place among their arguments. */
const REGISTRATIONS: [name: string, place: number, Role][] = [
  ["reportGroupTypeNode", 1, "shared"],
  ["beforeAll", 0, "shared"],
  ["afterAll", 0, "shared"],
  ["beforeEach", 0, "beforeEach"],
  ["reportTestTypeNode", 1, "test"],
  ["reportNegatedTestNode", 1, "test"],
  ["afterEach", 0, "afterEach"],
];

class Runner {
  exports!: SpecExports;
  private readonly callbacks: { address: number; role: Role }[] = [];
  private restore: (() => void) | undefined;
  /** `"faulted"` leaves the kernel halfway through a call, so nothing more can run on it. */
  private stage: "before" | "after" | "faulted" = "before";
  /** Set during a `toThrow`, whose function is called from inside the running test. */
  private attempt: { hasWaited: boolean } | undefined;

  /** as-pect is given an index in place of each address, since one function may have two roles. */
  intercept({ __aspect: imports }: AspectImports): void {
    for (const [name, place, role] of REGISTRATIONS) {
      const register = imports[name] as Import;
      imports[name] = (...values) => {
        const index = this.callbacks.push({ address: values[place] as number, role }) - 1;
        return register(...values.with(place, index));
      };
    }
    const tryCall = imports.tryCall as Import;
    imports.tryCall = (address) => {
      const [outer, attempt] = [this.attempt, { hasWaited: false }];
      this.attempt = attempt;
      const result = tryCall(address);
      this.attempt = outer;
      if (!attempt.hasWaited) return result;
      throw new Error("the function of toThrow() cannot wait or run a long loop: use throws()");
    };
  }

  call(callback: number): void {
    const { exports, attempt } = this;
    if (attempt === undefined) return this.run(callback);
    if (exports.tickwork_spec_call) attempt.hasWaited = !exports.tickwork_spec_call(callback);
    else exports.__call(callback);
  }

  private run(index: number): void {
    const { exports } = this;
    const { address, role } = this.callbacks[index] as Runner["callbacks"][number];
    if (role === "afterEach" && this.stage === "faulted") return;
    if (role !== "afterEach" && this.stage !== "before") this.restore?.();
    this.restore ??= checkpoint(exports);
    this.stage = "faulted";
    if (exports.tickwork_spec_run) exports.tickwork_spec_run(address);
    else exports.__call(address);
    this.stage = role === "test" || role === "afterEach" ? "after" : "before";
    if (role === "shared") this.restore = undefined;
  }
}

function noBoard(): never {
  throw new Error("a spec has no board and no settings: give the code a mock, such as a MockI2c");
}

/** The `instantiate` of as-pect.config.js. */
export async function instantiate(
  memory: object,
  createImports: (imports: object) => AspectImports,
  load: (binary: Uint8Array, imports: object) => Promise<{ exports: SpecExports }>,
  binary: Uint8Array,
): Promise<object> {
  const module = new WebAssembly.Module(binary as BufferSource);
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === "tickwork_save_globals"))
    throw new Error('add "tickwork/spec" to the transforms in as-pect.asconfig.json');
  const refusals = WebAssembly.Module.imports(module).map(({ name }) => [name, noBoard] as const);
  const tickwork = { ...Object.fromEntries(refusals), ...coverageImports(module) };
  const imports = createImports({ env: { memory }, tickwork });
  const runner = new Runner();
  runner.intercept(imports);
  const loaded = await load(binary, imports);
  runner.exports = loaded.exports;
  return {
    ...loaded,
    exports: { ...loaded.exports, __call: (callback: number) => runner.call(callback) },
  };
}
