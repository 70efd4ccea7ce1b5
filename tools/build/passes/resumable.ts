// Rewrites a function so that it can stop at any call that may switch tasks, and go on from there.
//
// Those calls are its suspension points, or stops, numbered from 1 in the order of the code. An added
// local holds the stop to resume at, or 0 while running. Resuming skips all code before that stop.
// Binaryen's Asyncify has the same effect, but tests a global around every statement and saves the
// arguments of calls as well, which makes switches slower and modules larger.

import type { Anchors } from "./anchors.js";
import { calleeOf } from "./call-graph.js";
import { CURSOR, Frame, type Local, FREE_END } from "./frame.js";
import {
  binaryen,
  type Expression,
  kindOf,
  localNamesOf,
  match,
  type Module,
  nodesOf,
  zeroOf,
} from "./ir.js";
import { localsReadBy, survivingLocals } from "./liveness.js";

/**
 * Who looks into saved frames. A map needs to know at which call a stack overflowed. A debugger also
 * needs every named local to be saved, and to keep its name.
 */
export type FrameReader = "map" | "debugger";

export interface Switching {
  /** The function that switches. */
  suspend: string;
  /** The function that reports a full stack. */
  overflow: string;
  /** Every callee through which a task may reach `suspend`, and that one itself. */
  callees: Set<string>;
  reader?: FrameReader;
}

/** What is needed to read a function's saved frame. */
export interface SavedFrame {
  sizeBytes: number;
  /** Where the number of the stop lies, unless there is only one. */
  stopAt: number | undefined;
  /** The call at each stop, with where the index of a function value lies. */
  stops: { call: Expression; callee: string; indexAt: number | undefined }[];
}

/** These leave each call as a statement of its own, whose operands are locals or constants. */
const FLATTENING_PASSES = [
  ...["flatten", "dce", "remove-unused-names", "simplify-locals-nonesting", "coalesce-locals"],
  ...["simplify-locals-nonesting", "reorder-locals", "merge-blocks"],
];
const DEBUG_FLATTENING_PASSES = ["flatten", "dce", "remove-unused-names", "merge-blocks"];
const SAVE_LABEL = "tickwork:save";
const { i32, none, auto } = binaryen;

const isFlat = (node: Expression) => [binaryen.LocalGetId, binaryen.ConstId].includes(kindOf(node));

class Rewriter {
  readonly calls: Expression[] = [];
  /** The locals that are needed after any stop. */
  kept = 0n;
  hasStopInLoop = false;
  readonly stopLocal: number;
  private readonly survivors;

  /** `types` has the type of each local, and gains those that are added. */
  constructor(
    private readonly module: Module,
    private readonly switching: Switching,
    private readonly types: binaryen.Type[],
    body: Expression,
  ) {
    this.survivors = survivingLocals(body);
    this.stopLocal = types.push(i32) - 1;
  }

  get stopCount(): number {
    return this.calls.length;
  }

  /** Control reaches the result either while running, or to resume at a stop inside it. */
  rewrite(node: Expression): Expression {
    if (node === 0) return node;
    const block = match<binaryen.BlockInfo>(node, binaryen.BlockId);
    if (block) return this.module.block(block.name || null, this.sequence(block.children), none);
    const loop = match<binaryen.LoopInfo>(node, binaryen.LoopId);
    if (loop) return this.loop(loop);
    const choice = match<binaryen.IfInfo>(node, binaryen.IfId);
    if (choice) return this.choice(choice);
    const call = nodesOf(node).find((part) => this.switching.callees.has(calleeOf(part) ?? ""));
    return call === undefined ? node : this.stop(node, call);
  }

  private resumesBy(stop: number): Expression {
    const { module } = this;
    const resuming = module.local.get(this.stopLocal, i32);
    return stop === 0
      ? module.i32.eqz(resuming)
      : module.i32.le_u(resuming, module.i32.const(stop));
  }

  private sequence(statements: Expression[]): Expression[] {
    const { module } = this;
    const stopsAtStart = this.stopCount;
    let done: Expression[] = [];
    for (const statement of statements) {
      const stopsBefore = this.stopCount;
      const rewritten = this.rewrite(statement);
      if (this.stopCount > stopsBefore && done.length > 0) {
        const lastStop = stopsBefore > stopsAtStart ? stopsBefore : 0;
        done = [module.if(this.resumesBy(lastStop), module.block(null, done, auto))];
      }
      done.push(rewritten);
    }
    return done;
  }

  private loop({ name, body }: binaryen.LoopInfo): Expression {
    const stopsBefore = this.stopCount;
    const rewritten = this.rewrite(body);
    this.hasStopInLoop ||= this.stopCount > stopsBefore;
    return this.module.loop(name, rewritten);
  }

  private choice({ condition, ifTrue, ifFalse }: binaryen.IfInfo): Expression {
    const { module } = this;
    const stopsBefore = this.stopCount;
    const first = this.rewrite(ifTrue);
    const stopsBetween = this.stopCount;
    const second = this.rewrite(ifFalse);
    const [inFirst, inSecond] = [stopsBetween > stopsBefore, this.stopCount > stopsBetween];
    // It is evaluated on resuming too, when its locals may hold anything.
    if ((inFirst || inSecond) && !isFlat(condition))
      throw new Error("a condition around a call that may switch tasks is not a local");
    const resuming = module.local.get(this.stopLocal, i32);
    if (inSecond) {
      const takesFirst = inFirst ? this.resumesBy(stopsBetween) : module.i32.const(0);
      return module.if(module.select(resuming, takesFirst, condition, i32), first, second);
    }
    return module.if(inFirst ? module.i32.or(condition, resuming) : condition, first, second);
  }

  private stop(statement: Expression, call: Expression): Expression {
    const { module } = this;
    const number = module.i32.const(this.calls.push(call));
    this.kept |= this.survivors.get(statement) ?? 0n;
    const running = module.local.set(this.stopLocal, module.i32.const(0));
    if (calleeOf(call) === this.switching.suspend) {
      const leave = module.block(null, [
        module.global.set(CURSOR, module.global.get(FREE_END, i32)),
        module.br(SAVE_LABEL, 0, number),
      ]);
      const arrive = module.global.set(CURSOR, module.i32.const(0));
      return module.block(null, [module.if(this.resumesBy(0), leave), arrive, running]);
    }
    const leave = module.drop(module.br(SAVE_LABEL, module.global.get(CURSOR, i32), number));
    const [before, ...after] = this.callSteps(statement, call);
    return module.block(null, [before, leave, ...after, running]);
  }

  /** What comes before the test for a switch, and what comes after it. */
  private callSteps(statement: Expression, call: Expression): [Expression, ...Expression[]] {
    const { module } = this;
    const write = match<binaryen.LocalSetInfo>(statement, binaryen.LocalSetId);
    const value = (write ?? match<binaryen.DropInfo>(statement, binaryen.DropId))?.value;
    if ((value ?? statement) !== call || !nodesOf(call).slice(1).every(isFlat)) {
      throw new Error("a call that may switch tasks is not a statement of its own");
    }
    // A callee restores its own arguments, but a function value is needed to get back into it.
    const indirect = match<binaryen.CallIndirectInfo>(call, binaryen.CallIndirectId);
    if (indirect) this.kept |= localsReadBy(indirect.target);
    if (!indirect || !write) return [statement];
    // The result may be bound for the very local that holds the function value.
    const result = this.types.push(indirect.type) - 1;
    const copy = module.local.set(write.index, module.local.get(result, indirect.type));
    return [module.local.set(result, call), copy];
  }
}

/** With `anchors`, it joins those if it can stop inside a loop. */
export function makeResumable(
  module: Module,
  name: string,
  switching: Switching,
  anchors?: Anchors,
): SavedFrame {
  const keepsLocals = switching.reader === "debugger";
  module.runPassesOnFunction(name, keepsLocals ? DEBUG_FLATTENING_PASSES : FLATTENING_PASSES);
  const reference = module.getFunction(name);
  const { params, results, vars, body } = binaryen.getFunctionInfo(reference);
  const parameterCount = binaryen.expandType(params).length;
  const types = [...binaryen.expandType(params), ...vars];
  const oldNames = localNamesOf(reference);
  const names = types.map((_, index) =>
    keepsLocals && oldNames.hasLocalName(index) ? oldNames.getLocalName(index) : undefined,
  );
  const rewriter = new Rewriter(module, switching, types, body);
  const rewritten = rewriter.rewrite(body);
  const { kept, stopCount, stopLocal } = rewriter;

  const addressLocal = types.length;
  const anchor = rewriter.hasStopInLoop
    ? anchors?.add({ name, params, results }, addressLocal)
    : undefined;

  // Where there is only one stop, its number need not be saved. But an anchor is found by the
  // address of its frame, which therefore must not be empty.
  const savesStop = stopCount > 1 || (anchor !== undefined && kept === 0n);
  const isSaved = ({ index }: Local) =>
    index === stopLocal
      ? savesStop
      : names[index] !== undefined || (kept >> BigInt(index)) % 2n === 1n;
  const saved = types.map((type, index) => ({ type, index })).filter(isSaved);
  const frame = new Frame(module, saved, addressLocal);
  types.push(i32);
  const stops = rewriter.calls.map((call) => {
    const target = match<binaryen.CallIndirectInfo>(call, binaryen.CallIndirectId)?.target;
    const local = target && match<binaryen.LocalGetInfo>(target, binaryen.LocalGetId);
    return {
      call,
      callee: calleeOf(call) ?? "",
      indexAt: local ? frame.offsetOf(local.index) : undefined,
    };
  });
  const end = results === none ? module.return() : module.unreachable();
  const stop =
    stopCount > 1 && switching.reader ? module.local.get(stopLocal, i32) : module.i32.const(1);
  const statements = [
    frame.restore(
      anchor ? [anchor.beforeRestore] : [],
      savesStop ? [] : [module.local.set(stopLocal, module.i32.const(1))],
    ),
    module.local.set(stopLocal, module.block(SAVE_LABEL, [rewritten, end], i32)),
    ...frame.save(module.call(switching.overflow, [stop], none)),
    ...(anchor ? [anchor.afterSave] : []),
    ...(results === none ? [] : [zeroOf(module, results)]),
  ];
  module.removeFunction(name);
  const newBody = module.block(null, statements, results);
  const added = module.addFunction(name, params, results, types.slice(parameterCount), newBody);
  names.forEach((local, index) => local && localNamesOf(added).setLocalName(index, local));
  return { sizeBytes: frame.sizeBytes, stopAt: frame.offsetOf(stopLocal), stops };
}
