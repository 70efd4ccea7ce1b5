// Small, typed helpers over Binaryen's expression trees.

import binaryen from "assemblyscript/binaryen";

export { binaryen };
export type Module = binaryen.Module;
export type Expression = binaryen.ExpressionRef;

/** The fields that hold each kind of node's children, in the order in which those run. */
const CHILD_FIELDS = new Map<number, string[]>([
  [binaryen.BlockId, ["children"]],
  [binaryen.IfId, ["condition", "ifTrue", "ifFalse"]],
  [binaryen.LoopId, ["body"]],
  [binaryen.BreakId, ["value", "condition"]],
  [binaryen.SwitchId, ["value", "condition"]],
  [binaryen.CallId, ["operands"]],
  [binaryen.CallIndirectId, ["operands", "target"]],
  [binaryen.LocalGetId, []],
  [binaryen.LocalSetId, ["value"]],
  [binaryen.GlobalGetId, []],
  [binaryen.GlobalSetId, ["value"]],
  [binaryen.LoadId, ["ptr"]],
  [binaryen.StoreId, ["ptr", "value"]],
  [binaryen.ConstId, []],
  [binaryen.UnaryId, ["value"]],
  [binaryen.BinaryId, ["left", "right"]],
  [binaryen.SelectId, ["ifTrue", "ifFalse", "condition"]],
  [binaryen.DropId, ["value"]],
  [binaryen.ReturnId, ["value"]],
  [binaryen.NopId, []],
  [binaryen.UnreachableId, []],
  [binaryen.MemorySizeId, []],
  [binaryen.MemoryGrowId, ["delta"]],
  [binaryen.MemoryCopyId, ["dest", "source", "size"]],
  [binaryen.MemoryFillId, ["dest", "value", "size"]],
  [binaryen.SIMDExtractId, ["vec"]],
  [binaryen.SIMDReplaceId, ["vec", "value"]],
  [binaryen.SIMDShuffleId, ["left", "right"]],
  [binaryen.SIMDTernaryId, ["a", "b", "c"]],
  [binaryen.SIMDShiftId, ["vec", "shift"]],
  [binaryen.SIMDLoadId, ["ptr"]],
  [binaryen.SIMDLoadStoreLaneId, ["ptr", "vec"]],
]);

/** Binaryen's own wrappers can set a node's children, but its type declarations leave them out. */
interface Wrappers {
  Function(reference: binaryen.FunctionRef): { body: Expression };
  Loop(reference: Expression): { body: Expression };
}
export const edit = binaryen as unknown as Wrappers;

/** A child that was missed could be a local that a switch then loses, so nothing is guessed. */
export function childrenOf(expression: Expression): Expression[] {
  const id = binaryen.getExpressionId(expression);
  const fields = CHILD_FIELDS.get(id);
  if (fields === undefined) throw new Error(`the build does not know Binaryen's node ${id}`);
  if (fields.length === 0) return [];
  const info = binaryen.getExpressionInfo(expression) as unknown as Record<string, unknown>;
  return fields
    .flatMap((field) => info[field])
    .filter((child): child is Expression => {
      if (typeof child !== "number") throw new Error(`Binaryen's node ${id} lacks a child`);
      return child !== 0;
    });
}

/** Every node of a tree, parents first, and the statements of a block in their order. */
export function nodesOf(root: Expression): Expression[] {
  const nodes: Expression[] = [];
  const pending = root === 0 ? [] : [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    nodes.push(node);
    pending.push(...childrenOf(node).reverse());
  }
  return nodes;
}

/** The node's fields if it is of kind `id`. */
export function match<Info>(expression: Expression, id: number): Info | undefined {
  if (binaryen.getExpressionId(expression) !== id) return undefined;
  return binaryen.getExpressionInfo(expression) as Info;
}

export type FunctionEntry = binaryen.FunctionInfo & { reference: binaryen.FunctionRef };

export function functionsOf(module: Module): FunctionEntry[] {
  return Array.from({ length: module.getNumFunctions() }, (_, index) => {
    const reference = module.getFunctionByIndex(index);
    return { ...binaryen.getFunctionInfo(reference), reference };
  });
}

/** The internal name of what the module exports as `name`. */
export function exportedAs(module: Module, name: string): string | undefined {
  const entry = module.getExport(name);
  return entry === 0 ? undefined : binaryen.getExportInfo(entry).value;
}

export interface MemoryAccess {
  sizeBytes: number;
  load(offset: number, address: Expression): Expression;
  store(offset: number, address: Expression, value: Expression): Expression;
}

/** How to move a value of `type` to and from any address. */
export function memoryAccess(module: Module, type: binaryen.Type): MemoryAccess {
  const kinds: [binaryen.Type, Pick<Module["i32"], "load" | "store">, number][] = [
    [binaryen.i32, module.i32, 4],
    [binaryen.i64, module.i64, 8],
    [binaryen.f32, module.f32, 4],
    [binaryen.f64, module.f64, 8],
    [binaryen.v128, module.v128, 16],
  ];
  const kind = kinds.find(([candidate]) => candidate === type);
  if (kind === undefined) throw new Error("only numbers and vectors can be kept in memory");
  const [, access, sizeBytes] = kind;
  return {
    sizeBytes,
    load: (offset, address) => access.load(offset, 1, address),
    store: (offset, address, value) => access.store(offset, 1, address, value),
  };
}

/** `expression`, with `statement` run first. */
export function prefixed(
  module: Module,
  statement: Expression,
  expression: Expression,
): Expression {
  return module.block(null, [statement, expression], binaryen.getExpressionType(expression));
}

export function zeroOf(module: Module, type: binaryen.Type): Expression {
  if (type === binaryen.i64) return module.i64.const(0, 0);
  if (type === binaryen.f32) return module.f32.const(0);
  if (type === binaryen.f64) return module.f64.const(0);
  return type === binaryen.i32 ? module.i32.const(0) : module.v128.const(new Uint8Array(16));
}
