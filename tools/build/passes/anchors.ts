// An anchor is a function that waits inside a loop. This lets one be resumed without its callers,
// so that a switch costs the same at any depth of calls. See assembly/kernel/stack.ts.

import { CURSOR, STACK_GLOBAL } from "./frame.js";
import { binaryen, type Expression, type Module, zeroOf } from "./ir.js";

export const ANCHOR = `${STACK_GLOBAL}anchor`;
export const ANCHOR_AT = `${STACK_GLOBAL}anchorAt`;
export const RETURN_AT = `${STACK_GLOBAL}returnAt`;

const { i32, none } = binaryen;

interface Anchor {
  name: string;
  params: binaryen.Type;
  results: binaryen.Type;
}

export class Anchors {
  private readonly anchors: Anchor[] = [];

  constructor(private readonly module: Module) {}

  /**
   * Gives what the function runs before it restores its frame, and after it has saved it. Then
   * `addressLocal` holds the address of that frame.
   */
  add(anchor: Anchor, addressLocal: number): { beforeRestore: Expression; afterSave: Expression } {
    const { module } = this;
    const { results } = anchor;
    const get = (name: string) => module.global.get(name, i32);
    const address = () => module.local.get(addressLocal, i32);
    const clear = (name: string) => module.global.set(name, module.i32.const(0));
    const result = results === none ? 0 : module.global.get(this.resultOf(results), results);
    const handOver = module.block(null, [clear(CURSOR), clear(RETURN_AT), module.return(result)]);
    const note = module.block(null, [
      module.global.set(ANCHOR, module.i32.const(this.anchors.push(anchor))),
      module.global.set(ANCHOR_AT, address()),
    ]);
    return {
      beforeRestore: module.if(module.i32.eq(address(), get(RETURN_AT)), handOver),
      afterSave: module.if(module.i32.eqz(get(ANCHOR)), note),
    };
  }

  /** Calls the anchor of this number, which restores its own arguments. */
  dispatch(number: Expression): Expression {
    const { module, anchors } = this;
    const labels = anchors.map((_, index) => `anchor${index + 1}`);
    const jump = module.switch(["unknown", ...labels], "unknown", number);
    const first = [module.block("unknown", [jump]), module.unreachable()];
    const statements = anchors.reduce((before, { name, params, results }, index) => {
      const operands = binaryen.expandType(params).map((type) => zeroOf(module, type));
      const call = module.call(name, operands, results);
      const kept = results === none ? call : module.global.set(this.resultOf(results), call);
      return [module.block(labels[index] ?? null, before), kept, module.br("called")];
    }, first);
    return module.block("called", statements, none);
  }

  /** The global that keeps a result of this type. */
  private resultOf(type: binaryen.Type): string {
    const name = `tickwork:result-${type}`;
    const { module } = this;
    if (module.getGlobal(name) === 0) module.addGlobal(name, type, true, zeroOf(module, type));
    return name;
  }
}
