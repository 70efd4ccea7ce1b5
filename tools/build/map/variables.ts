// Describes the firmware's top-level variables, so that a replay can show and watch them.

import {
  Class,
  Enum,
  EnumValue,
  type FieldDeclaration,
  Global,
  type Program,
  PropertyPrototype,
  type Range,
  type Type,
  type VariableLikeElement,
} from "assemblyscript";
import { CommonFlags, DecoratorFlags } from "../language/enums.js";
import type { ClassLayout, ValueType, VariableEntry } from "../../../host/formats/firmware-map.js";
import { isOwn } from "../language/hook.js";
import { fileOf, readableName } from "../language/position.js";
import { binaryen, functionsOf, match, type Module, nodesOf } from "../passes/ir.js";

const KEEP_EXPORT = "tickwork_link_variable_";
const CORE = "~lib/tickwork/assembly/";

/** The bytes of a global's first value, as memory would hold them. */
function initialBytes(module: Module, name: string): number[] | undefined {
  const global = module.getGlobal(name);
  const constant =
    global === 0
      ? undefined
      : match<binaryen.ConstInfo>(binaryen.getGlobalInfo(global).init, binaryen.ConstId);
  if (constant === undefined || constant.type === binaryen.v128) return undefined;
  const { type, value } = constant;
  const view = new DataView(new ArrayBuffer(8));
  if (typeof value === "object") {
    const { low, high } = value as { low: number; high: number };
    view.setInt32(0, low, true);
    view.setInt32(4, high, true);
  } else {
    view[type === binaryen.i32 ? "setInt32" : type === binaryen.f32 ? "setFloat32" : "setFloat64"](
      0,
      value,
      true,
    );
  }
  return Array.from(new Uint8Array(view.buffer));
}

const isInternal = ({ source, start }: Range) =>
  /@internal(?:(?!\*\/)[^])*\*\/\s*(export )?$/.test(
    source.text.slice(Math.max(0, start - 300), start),
  );

/** What Tickwork and the standard library keep to themselves would only be noise. */
function isHidden(field: FieldDeclaration): boolean {
  const { range } = field;
  if (isOwn(range)) return false;
  const owner = range.source.statements.find((statement) => statement.range.end >= range.end);
  return (
    field.isAny(CommonFlags.Private | CommonFlags.Protected) ||
    isInternal(range) ||
    isInternal(owner?.range ?? range)
  );
}

export class Variables {
  readonly classes: ClassLayout[] = [];
  private readonly classIndexes = new Map<Class, number>();
  private readonly found: { global: Global; bytes: number[] | undefined }[] = [];

  private readonly enumValues = new Map<string, number>();

  /** Keeps the optimiser from removing a variable that is set but never read. */
  constructor(
    private readonly module: Module,
    private readonly program: Program,
  ) {
    const written = new Set(
      functionsOf(module).flatMap(({ body }) =>
        nodesOf(body).map(
          (node) => match<binaryen.GlobalSetInfo>(node, binaryen.GlobalSetId)?.name,
        ),
      ),
    );
    for (const element of program.elementsByName.values()) {
      if (!(element instanceof EnumValue)) continue;
      const bytes = initialBytes(module, element.internalName);
      if (bytes)
        this.enumValues.set(
          element.internalName,
          new DataView(Uint8Array.from(bytes).buffer).getInt32(0, true),
        );
    }
    for (const global of new Set(program.elementsByName.values())) {
      if (!(global instanceof Global) || !isOwn(global.declaration.range)) continue;
      const name = global.internalName;
      const bytes = written.has(name) ? undefined : initialBytes(module, name);
      if (written.has(name)) module.addGlobalExport(name, KEEP_EXPORT + name);
      if (written.has(name) || bytes) this.found.push({ global, bytes });
    }
  }

  /** For when the optimiser is done. */
  release(): void {
    for (const { global } of this.found)
      this.module.removeExport(KEEP_EXPORT + global.internalName);
  }

  /** `indexes` has the place of each global in the finished module. */
  describe(indexes: Map<string, number>): VariableEntry[] {
    return this.found.map(({ global, bytes }) => ({
      name: readableName(global.internalName) ?? global.name,
      file: fileOf(global.declaration.range.source),
      type: this.enumOf(global) ?? this.typeOf(global.type),
      ...(bytes ? { bytes } : { global: indexes.get(global.internalName) }),
    }));
  }

  /** To the compiler an enum is an `i32`, so only the declaration tells. */
  private enumOf({
    typeNode,
    initializerNode,
    parent,
  }: VariableLikeElement | PropertyPrototype): ValueType | undefined {
    const name =
      typeNode?.range.toString() ??
      /^(\w+)\.\w+$/.exec(initializerNode?.range.toString() ?? "")?.[1];
    const element = name === undefined ? null : parent.lookup(name, true);
    if (!(element instanceof Enum)) return undefined;
    const names = [...(element.members?.values() ?? [])].flatMap((member) => {
      if (!(member instanceof EnumValue)) return [];
      const value = this.enumValues.get(member.internalName);
      return value === undefined ? [] : [[value, `${element.name}.${member.name}`] as const];
    });
    return { enum: Object.fromEntries(names) };
  }

  private typeOf(type: Type): ValueType {
    const instance = type.getClass();
    if (instance) return { class: this.classIndexOf(instance) };
    return type.getSignature() ? "function" : type.toString();
  }

  private classIndexOf(instance: Class): number {
    const known = this.classIndexes.get(instance);
    if (known !== undefined) return known;
    const id = instance.hasDecorator(DecoratorFlags.Unmanaged) ? undefined : instance.id;
    const layout: ClassLayout = { name: readableName(instance.internalName) ?? "", id, fields: [] };
    const index = this.classes.push(layout) - 1;
    this.classIndexes.set(instance, index);
    Object.assign(layout, this.contentsOf(instance));
    // A variable may hold an instance of any of these.
    for (const other of [...(instance.extenders ?? []), ...(instance.implementers ?? [])])
      this.classIndexOf(other);
    return index;
  }

  private contentsOf(instance: Class): Partial<ClassLayout> {
    const { program } = this;
    if (instance === program.stringInstance) return { shape: "string" };
    if (instance.internalName === `${CORE}base/text/Text`)
      return { shape: "text", fields: this.fieldsOf(instance, true) };
    if (instance.prototype.internalName === `${CORE}base/slot/Slot`)
      return {
        fields: this.fieldsOf(instance, true).map((field) => ({ ...field, name: "value" })),
      };
    const shapes = [
      ["static", program.staticArrayPrototype],
      ["array", program.arrayPrototype],
      ["typed", program.arrayBufferViewInstance.prototype],
    ] as const;
    const [shape, base] =
      shapes.find(([, prototype]) => instance.extendsPrototype(prototype)) ?? [];
    if (!shape || (shape === "typed" && instance.prototype === base))
      return { fields: this.fieldsOf(instance, false) };
    return { shape, element: this.typeOf(instance.getArrayValueType()) };
  }

  private fieldsOf(instance: Class, showsPrivate: boolean): ClassLayout["fields"] {
    return [...(instance.members?.values() ?? [])].flatMap((member) => {
      const field = member instanceof PropertyPrototype && member.isField && member.instance;
      const declaration = field && member.fieldDeclaration;
      if (!declaration || (!showsPrivate && isHidden(declaration))) return [];
      return {
        name: field.name,
        offset: field.memoryOffset,
        type: this.enumOf(member) ?? this.typeOf(field.type),
      };
    });
  }
}
