// Saving a function's locals on its task's stack, and taking them back.

import { binaryen, type Expression, memoryAccess, type Module } from "./ir.js";

/** The start of the name of each variable of assembly/kernel/stack.ts, which describes them. */
export const STACK_GLOBAL = "~lib/tickwork/assembly/kernel/stack/";
export const CURSOR = `${STACK_GLOBAL}cursor`;
export const FREE_START = `${STACK_GLOBAL}freeStart`;
export const FREE_END = `${STACK_GLOBAL}freeEnd`;

const { i32 } = binaryen;

export interface Local {
  index: number;
  type: binaryen.Type;
}

export class Frame {
  private readonly slots: (Local & { offset: number })[] = [];
  readonly sizeBytes: number = 0;

  /** `addressLocal` is a spare 32-bit local. */
  constructor(
    private readonly module: Module,
    locals: Local[],
    private readonly addressLocal: number,
  ) {
    for (const local of locals) {
      this.slots.push({ ...local, offset: this.sizeBytes });
      this.sizeBytes += memoryAccess(module, local.type).sizeBytes;
    }
  }

  /** Where a local lies in the frame, if it is saved. */
  offsetOf(local: number): number | undefined {
    return this.slots.find(({ index }) => index === local)?.offset;
  }

  /** Runs `overflow`, before writing anything, unless the whole frame fits. */
  save(overflow: Expression): Expression[] {
    const { module, slots, sizeBytes, addressLocal } = this;
    if (sizeBytes === 0) return [];
    const lowered = module.i32.sub(module.global.get(CURSOR, i32), module.i32.const(sizeBytes));
    const stop = module.block(null, [overflow, module.unreachable()]);
    return [
      module.global.set(CURSOR, module.local.tee(addressLocal, lowered, i32)),
      module.if(module.i32.lt_s(this.address(), module.global.get(FREE_START, i32)), stop),
      ...slots.map(({ index, type, offset }) =>
        memoryAccess(module, type).store(offset, this.address(), module.local.get(index, type)),
      ),
    ];
  }

  /** Runs only when the function is being resumed, between `before` and `after`. */
  restore(before: Expression[], after: Expression[]): Expression {
    const { module, slots, sizeBytes, addressLocal } = this;
    const loads = slots.map(({ index, type, offset }) =>
      module.local.set(index, memoryAccess(module, type).load(offset, this.address())),
    );
    if (sizeBytes > 0) {
      const raised = module.i32.add(this.address(), module.i32.const(sizeBytes));
      loads.push(module.global.set(CURSOR, raised));
    }
    const isResuming = module.local.tee(addressLocal, module.global.get(CURSOR, i32), i32);
    return module.if(isResuming, module.block(null, [...before, ...loads, ...after]));
  }

  private address(): Expression {
    return this.module.local.get(this.addressLocal, i32);
  }
}
