// Stands between as-pect and a spec's module, so that each test runs as a task in virtual time, and
// leaves nothing behind for the next. See assembly/ports/spec/scheduler.ts.

import { messageOf } from "../../../host/errors.js";
import { coverageImports } from "../../../host/runtime/line-counter.js";
import { checkpoint, type Restorable } from "./checkpoint.js";

type Import = (...values: number[]) => unknown;

interface AspectImports {
  __aspect: Record<string, Import>;
  env: { abort: Import };
}

interface SpecExports extends Restorable {
  __call(callback: number): void;
  __newString(text: string): number;
  /** Only in a spec that can wait. */
  tickwork_spec_run?(callback: number): void;
  tickwork_spec_call?(callback: number): number;
}

/** What a `describe` or a `beforeAll` does is kept until the end of its group. */
type Role = "describe" | "all" | "beforeEach" | "test" | "afterEach";

/** The imports that hand as-pect a callback, with its place among their arguments. */
const REGISTRATIONS: [name: string, place: number, Role][] = [
  ["reportGroupTypeNode", 1, "describe"],
  ["beforeAll", 0, "all"],
  ["afterAll", 0, "all"],
  ["beforeEach", 0, "beforeEach"],
  ["reportTestTypeNode", 1, "test"],
  ["reportNegatedTestNode", 1, "test"],
  ["afterEach", 0, "afterEach"],
];

class Runner {
  exports!: SpecExports;
  /** as-pect is given indexes into this in place of addresses, since a function may have two roles. */
  private readonly steps: (() => unknown)[] = [];
  /** For each open group, the file's own first: goes back to the state in which its tests start. */
  private readonly groups: (() => void)[] = [];
  /** A fault leaves the kernel halfway through a call, so nothing more can run on it. */
  private stage: "before" | "after" | "faulted" = "before";
  /** Set during a `toThrow`, whose function is called from inside the running test. */
  private attempt: { hasWaited: boolean } | undefined;
  /** Whether as-pect has been told why the running function failed. */
  private hasMessage = false;
  private readonly atEndOfGroup: (step: () => unknown) => void;

  constructor(private readonly imports: AspectImports) {
    const { __aspect: aspect, env } = imports;
    const { abort } = env;
    env.abort = (...values) => ((this.hasMessage = true), abort(...values));
    const [afterAll, tryCall] = [aspect.afterAll, aspect.tryCall] as [Import, Import];
    this.atEndOfGroup = (step) => afterAll(this.steps.push(step) - 1);
    for (const [name, place, role] of REGISTRATIONS) {
      const register = aspect[name] as Import;
      aspect[name] = (...values) => {
        const step = () => this.run(values[place] as number, role);
        return register(...values.with(place, this.steps.push(step) - 1));
      };
    }
    aspect.tryCall = (address) => {
      const [outer, attempt] = [this.attempt, { hasWaited: false }];
      this.attempt = attempt;
      const result = tryCall(address);
      this.attempt = outer;
      this.hasMessage = false;
      if (!attempt.hasWaited) return result;
      throw new Error("the function of toThrow() cannot wait or run a long loop: use throws()");
    };
  }

  call(callback: number): void {
    const { exports, attempt } = this;
    if (attempt === undefined) this.steps[callback]?.();
    else if (exports.tickwork_spec_call) attempt.hasWaited = !exports.tickwork_spec_call(callback);
    else exports.__call(callback);
  }

  private run(address: number, role: Role): void {
    const { exports, groups } = this;
    if (role === "afterEach" && this.stage === "faulted") return;
    if (groups.length === 0) groups.push(checkpoint(exports));
    if (role !== "afterEach" && this.stage !== "before") groups.at(-1)?.();
    this.hasMessage = false;
    try {
      if (exports.tickwork_spec_run) exports.tickwork_spec_run(address);
      else exports.__call(address);
    } catch (error) {
      if (!this.hasMessage) this.tell(messageOf(error));
      // as-pect abandons a group whose hook has failed.
      if (role !== "test" && role !== "describe") this.leaveGroup();
      this.stage = "faulted";
      throw error;
    }
    this.stage = role === "test" || role === "afterEach" ? "after" : "before";
    if (role === "all") groups[groups.length - 1] = checkpoint(exports);
    if (role !== "describe") return;
    groups.push(checkpoint(exports));
    this.atEndOfGroup(() => this.leaveGroup());
  }

  /** For a trap, as-pect would show the message and the values of the failure before it. */
  private tell(message: string): void {
    const { __aspect: aspect, env } = this.imports;
    aspect.clearActual?.();
    aspect.clearExpected?.();
    env.abort(this.exports.__newString(message), 0, 0, 0);
  }

  private leaveGroup(): void {
    this.groups.pop();
    this.stage = "after";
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
  const runner = new Runner(imports);
  const loaded = await load(binary, imports);
  runner.exports = loaded.exports;
  return {
    ...loaded,
    exports: { ...loaded.exports, __call: (callback: number) => runner.call(callback) },
  };
}
