// Default arguments of methods. The compiler fills them in before it chooses the override.

import type { Function as FunctionInstance, Program } from "assemblyscript";
import { CommonFlags } from "./enums.js";
import { hook, isOwn } from "./hook.js";
import { notesOf } from "./notes.js";
import { placeOf } from "./position.js";

const superStubs = new WeakMap<FunctionInstance, FunctionInstance>();

/** The stub that computes the defaults calls the override, so `super.read()` needs one of its own. */
function withSuperStub(method: FunctionInstance, call: () => number): number {
  const usual = method.varargsStub;
  const newStub = method.newStub.bind(method);
  method.varargsStub = superStubs.get(method) ?? null;
  method.newStub = (suffix, count) => newStub(`super@${suffix}`, count);
  method.unset(CommonFlags.Overridden);
  const called = call();
  method.set(CommonFlags.Overridden);
  method.newStub = newStub;
  if (method.varargsStub) superStubs.set(method, method.varargsStub);
  method.varargsStub = usual;
  return called;
}

export function watchDefaults(): void {
  hook("makeCallDirect", (compiler, original, method, operands, call, isDropped) => {
    const make = () => original(method, operands, call, isDropped);
    const count = (operands?.length ?? 0) - 1;
    if (!method.is(CommonFlags.Overridden) || count >= method.signature.parameterTypes.length)
      return make();
    if (call.isAccessOnSuper)
      return compiler.compileFunction(method) ? withSuperStub(method, make) : make();
    notesOf(compiler.program).shortCalls.push({ method, count, range: call.range });
    return make();
  });
}

export function warnOfUnusedDefaults(program: Program): void {
  const notes = notesOf(program);
  const warned = new Set<object>();
  for (const { method, count, range } of notes.shortCalls) {
    const { parameters } = method.prototype.functionTypeNode;
    for (const override of program.resolver.resolveOverrides(method) ?? []) {
      override.prototype.functionTypeNode.parameters.forEach(({ initializer }, index) => {
        const taken = parameters[index]?.initializer?.range.toString();
        if (index < count || !initializer || taken === undefined || warned.has(initializer)) return;
        if (taken === initializer.range.toString() || !isOwn(initializer.range)) return;
        warned.add(initializer);
        notes.warn(
          `the call at ${placeOf(range)} gets ${taken}, the default of the base class, and not this one as in TypeScript: give both the same default, or pass the argument`,
          initializer.range,
        );
      });
    }
  }
}
