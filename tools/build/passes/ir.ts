// Small, typed helpers over Binaryen's expression trees.

import binaryen from "assemblyscript/binaryen";

export { binaryen };
export type Module = binaryen.Module;
export type Expression = binaryen.ExpressionRef;

/** Binaryen's C functions. Its own wrappers cost many times as much, and cannot set every child. */
const api = binaryen as unknown as Record<string, (...values: number[]) => number>;

function cFunction(name: string): (...values: number[]) => number {
  const found = api[`_Binaryen${name}`];
  if (found === undefined) throw new Error(`Binaryen has no function ${name}`);
  return found;
}

/** The fields that hold each kind of node's children, in the order in which those run. */
const CHILD_FIELDS = {
  Block: ["Children"],
  If: ["Condition", "IfTrue", "IfFalse"],
  Loop: ["Body"],
  Break: ["Value", "Condition"],
  Switch: ["Value", "Condition"],
  Call: ["Operands"],
  CallIndirect: ["Operands", "Target"],
  LocalGet: [],
  LocalSet: ["Value"],
  GlobalGet: [],
  GlobalSet: ["Value"],
  Load: ["Ptr"],
  Store: ["Ptr", "Value"],
  Const: [],
  Unary: ["Value"],
  Binary: ["Left", "Right"],
  Select: ["IfTrue", "IfFalse", "Condition"],
  Drop: ["Value"],
  Return: ["Value"],
  Nop: [],
  Unreachable: [],
  MemorySize: [],
  MemoryGrow: ["Delta"],
  MemoryCopy: ["Dest", "Source", "Size"],
  MemoryFill: ["Dest", "Value", "Size"],
  SIMDExtract: ["Vec"],
  SIMDReplace: ["Vec", "Value"],
  SIMDShuffle: ["Left", "Right"],
  SIMDTernary: ["A", "B", "C"],
  SIMDShift: ["Vec", "Shift"],
  SIMDLoad: ["Ptr"],
  SIMDLoadStoreLane: ["Ptr", "Vec"],
};
const LIST_ITEMS: Partial<Record<string, string>> = { Children: "Child", Operands: "Operand" };

interface Field {
  count(node: Expression): number;
  get(node: Expression, index: number): Expression;
  set(node: Expression, index: number, child: Expression): void;
}

function fieldOf(kind: string, name: string): Field {
  const item = LIST_ITEMS[name];
  const suffix = item === undefined ? name : `${item}At`;
  const [get, set] = [cFunction(`${kind}Get${suffix}`), cFunction(`${kind}Set${suffix}`)];
  if (item !== undefined) return { count: cFunction(`${kind}GetNum${name}`), get, set };
  return { count: () => 1, get: (node) => get(node), set: (node, _, child) => set(node, child) };
}

const FIELDS = new Map(
  Object.entries(CHILD_FIELDS).map(([kind, names]) => [
    cFunction(`${kind}Id`)(),
    names.map((name) => fieldOf(kind, name)),
  ]),
);

export const kindOf: (node: Expression) => binaryen.ExpressionIds = cFunction("ExpressionGetId");
export const setBody = cFunction("FunctionSetBody");

/**
 * Calls `visit` for each child in turn, and puts what that returns in the child's place. A child
 * that was missed could be a local that a switch then loses, so an unknown node is an error.
 */
export function mapChildren(node: Expression, visit: (child: Expression) => Expression): void {
  const fields = FIELDS.get(kindOf(node));
  if (fields === undefined)
    throw new Error(`the build does not know Binaryen's node ${kindOf(node)}`);
  for (const field of fields) {
    for (let index = 0, count = field.count(node); index < count; index++) {
      const child = field.get(node, index);
      const replacement = child === 0 ? 0 : visit(child);
      if (replacement !== child) field.set(node, index, replacement);
    }
  }
}

/** Every node of a tree, parents first, and the statements of a block in their order. */
export function nodesOf(root: Expression): Expression[] {
  const nodes: Expression[] = [];
  const add = (node: Expression) => (nodes.push(node), mapChildren(node, add), node);
  if (root !== 0) add(root);
  return nodes;
}

const names = new Map<number, string>();
const [targetAddress, labelAddress] = [cFunction("CallGetTarget"), cFunction("BlockGetName")];

/** The function that a direct call names. Binaryen keeps one copy of each name for good. */
export function targetOf(call: Expression): string {
  const address = targetAddress(call);
  const name = names.get(address) ?? (binaryen.getExpressionInfo(call) as binaryen.CallInfo).target;
  names.set(address, name);
  return name;
}

/** The label of a block, if the node is one and has one. */
export function labelOf(node: Expression): string | undefined {
  if (kindOf(node) !== binaryen.BlockId || labelAddress(node) === 0) return undefined;
  return (binaryen.getExpressionInfo(node) as binaryen.BlockInfo).name;
}

interface LocalNames {
  hasLocalName(index: number): boolean;
  getLocalName(index: number): string;
  setLocalName(index: number, name: string): void;
}

/** Binaryen's type declarations leave this wrapper out. */
export const localNamesOf = (reference: binaryen.FunctionRef): LocalNames =>
  (binaryen as unknown as { Function(reference: number): LocalNames }).Function(reference);

/** The node's fields if it is of kind `id`. */
export function match<Info>(expression: Expression, id: binaryen.ExpressionIds): Info | undefined {
  if (kindOf(expression) !== id) return undefined;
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

/** The functions in the table, by their index there. The compiler leaves index 0 empty. */
export function tableOf(module: Module): (string | undefined)[] {
  const segments = Array.from({ length: module.getNumElementSegments() }, (_, index) =>
    binaryen.getElementSegmentInfo(module.getElementSegmentByIndex(index)),
  );
  return [undefined, ...segments.flatMap((segment) => segment.data)];
}
