// The compiler has no way to take part in compiling an expression, so its methods are wrapped. It
// is pinned to one version, and this runs only in a process that does nothing but compile.

import {
  Compiler,
  type Expression,
  type Flow,
  type Function as FunctionInstance,
  type Node,
  type Range,
  type Signature,
  type Statement,
  type Type,
  type Global,
} from "assemblyscript";
import { isFirmware } from "../passes/origin.js";

/** The methods that are wrapped, some of which the compiler declares private. */
interface Methods {
  compile(): Compiler["module"];
  compileExpression(node: Expression, type: Type, constraints?: number): number;
  compileStatement(node: Statement): number;
  compileGlobal(global: Global): boolean;
  compileFunction(instance: FunctionInstance, isForced?: boolean): boolean;
  compileCallDirect(
    instance: FunctionInstance,
    operands: Expression[],
    call: Node,
    self?: number,
    constraints?: number,
  ): number;
  makeCallDirect(
    instance: FunctionInstance,
    operands: number[] | null,
    call: Node,
    isDropped?: boolean,
  ): number;
  compileCallIndirect(
    signature: Signature,
    target: number,
    operands: Expression[],
    call: Node,
    self?: number,
    isDropped?: boolean,
  ): number;
  makeStaticAbort(message: number, place: Node): number;
}

type Wrapper<Name extends keyof Methods> = (
  compiler: Compiler,
  original: Methods[Name],
  ...operands: Parameters<Methods[Name]>
) => ReturnType<Methods[Name]>;

export function hook<Name extends keyof Methods>(name: Name, wrapper: Wrapper<Name>): void {
  const prototype = Compiler.prototype as unknown as Record<Name, Methods[Name]>;
  const original = prototype[name];
  const bound = new WeakMap<Compiler, Methods[Name]>();
  prototype[name] = function (this: Compiler, ...operands: Parameters<Methods[Name]>) {
    let inner = bound.get(this);
    if (inner === undefined) bound.set(this, (inner = original.bind(this) as Methods[Name]));
    return wrapper(this, inner, ...operands);
  } as unknown as Methods[Name];
}

const ownSources = new WeakMap<object, boolean>();

/** Whether this text is the firmware's own, and not Tickwork's or the standard library's. */
export function isOwn({ source }: Range): boolean {
  const own = ownSources.get(source) ?? (!source.isNative && isFirmware(source.internalPath));
  ownSources.set(source, own);
  return own;
}

export const functionOf = (flow: Flow): string => flow.sourceFunction.internalName;
