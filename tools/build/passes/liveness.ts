// Finds the locals whose values are still needed after each statement of a flat function: one in
// which blocks, loops, conditions and branches are statements, never parts of an expression.

import { binaryen, type Expression, kindOf, match, nodesOf } from "./ir.js";

/** A set of locals, with one bit for each index. */
export type Locals = bigint;

export function localsReadBy(expression: Expression): Locals {
  let locals = 0n;
  for (const node of nodesOf(expression)) {
    if (kindOf(node) === binaryen.BlockId) throw new Error("code is not flat");
    const read = match<binaryen.LocalGetInfo>(node, binaryen.LocalGetId);
    if (read) locals |= 1n << BigInt(read.index);
  }
  return locals;
}

class Analysis {
  readonly survivors = new Map<Expression, Locals>();
  private readonly atLabel = new Map<string, Locals>();

  /** The locals needed before `node`, given those needed after it. */
  before(node: Expression, after: Locals): Locals {
    if (node === 0) return after;
    const block = match<binaryen.BlockInfo>(node, binaryen.BlockId);
    if (block) {
      if (block.name) this.atLabel.set(block.name, after);
      return block.children.reduceRight((needed, child) => this.before(child, needed), after);
    }
    const choice = match<binaryen.IfInfo>(node, binaryen.IfId);
    if (choice) {
      const arms = this.before(choice.ifTrue, after) | this.before(choice.ifFalse, after);
      return arms | localsReadBy(choice.condition);
    }
    const loop = match<binaryen.LoopInfo>(node, binaryen.LoopId);
    if (loop) return this.beforeLoop(loop, after);
    const survivors = this.surviving(node, after);
    this.survivors.set(node, survivors);
    return survivors | localsReadBy(node);
  }

  private beforeLoop({ name, body }: binaryen.LoopInfo, after: Locals): Locals {
    for (let assumed = 0n; ;) {
      this.atLabel.set(name, assumed);
      const found = this.before(body, after);
      if (found === assumed) return found;
      assumed = found;
    }
  }

  private surviving(node: Expression, after: Locals): Locals {
    const at = (label: string | null) => this.atLabel.get(label ?? "") ?? 0n;
    const branch = match<binaryen.BreakInfo>(node, binaryen.BreakId);
    if (branch) return at(branch.name) | (branch.condition === 0 ? 0n : after);
    const table = match<binaryen.SwitchInfo>(node, binaryen.SwitchId);
    if (table) return table.names.reduce((all, name) => all | at(name), at(table.defaultName));
    if (binaryen.getExpressionType(node) === binaryen.unreachable) return 0n;
    const write = match<binaryen.LocalSetInfo>(node, binaryen.LocalSetId);
    return write ? after & ~(1n << BigInt(write.index)) : after;
  }
}

/** For each simple statement, the locals that it does not set and that later code may read. */
export function survivingLocals(body: Expression): Map<Expression, Locals> {
  const analysis = new Analysis();
  analysis.before(body, 0n);
  return analysis.survivors;
}
