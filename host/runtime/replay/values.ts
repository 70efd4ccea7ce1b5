// Reads the values of firmware's variables out of its memory, and puts them into words.

import type { ClassLayout, ValueType } from "../../formats/firmware-map.js";

/** Where a value lies: in memory, or in a copy of a global. */
export interface Cell {
  type: ValueType;
  view: DataView;
  at: number;
}

/** A field such as `.speed`, or an element such as `[3]`. */
export interface Part extends Cell {
  key: string;
}

const MOST_ELEMENTS_SHOWN = 64;
const DEEPEST_SHOWN = 4;
/** Of an object, from its address. */
const [CLASS_ID_AT, SIZE_AT] = [-8, -4];
/** Of an array, as the standard library lays it out. */
const [DATA_AT, BYTE_LENGTH_AT, LENGTH_AT] = [4, 8, 12];

/** The shortest text that gives the same 32-bit float. */
function shortFloat(value: number): number {
  for (let digits = 1; digits < 9; digits++)
    if (Math.fround(Number(value.toPrecision(digits))) === value)
      return Number(value.toPrecision(digits));
  return Number(value.toPrecision(9));
}

const PRIMITIVES: Partial<
  Record<
    string,
    [sizeBytes: number, read: (view: DataView, at: number) => number | bigint | boolean | string]
  >
> = {
  bool: [1, (view, at) => view.getUint8(at) !== 0],
  i8: [1, (view, at) => view.getInt8(at)],
  u8: [1, (view, at) => view.getUint8(at)],
  i16: [2, (view, at) => view.getInt16(at, true)],
  u16: [2, (view, at) => view.getUint16(at, true)],
  i32: [4, (view, at) => view.getInt32(at, true)],
  isize: [4, (view, at) => view.getInt32(at, true)],
  u32: [4, (view, at) => view.getUint32(at, true)],
  usize: [4, (view, at) => view.getUint32(at, true)],
  i64: [8, (view, at) => view.getBigInt64(at, true)],
  u64: [8, (view, at) => view.getBigUint64(at, true)],
  f32: [4, (view, at) => shortFloat(view.getFloat32(at, true))],
  f64: [8, (view, at) => view.getFloat64(at, true)],
  v128: [16, () => "a vector"],
  function: [4, (view, at) => (view.getUint32(at, true) === 0 ? "null" : "a function")],
};

export const sizeOf = (type: ValueType): number =>
  typeof type === "string" ? (PRIMITIVES[type]?.[0] ?? 4) : 4;

export class Values {
  constructor(
    private readonly memory: DataView,
    private readonly classes: ClassLayout[],
  ) {}

  /** The object to which a cell refers, as the class that it really has. */
  objectIn({ type, view, at }: Cell): { address: number; layout: ClassLayout } | undefined {
    const declared =
      typeof type === "object" && "class" in type ? this.classes[type.class] : undefined;
    const address = declared ? view.getUint32(at, true) : 0;
    if (!declared || address < -CLASS_ID_AT || address > this.memory.byteLength) return undefined;
    const id =
      declared.id === undefined || declared.shape ? undefined : this.word(address + CLASS_ID_AT);
    return {
      address,
      layout: (id !== undefined && this.classes.find((layout) => layout.id === id)) || declared,
    };
  }

  /** Lazily, since an array may be long. An array that can grow begins with its length. */
  *partsOf(cell: Cell): Generator<Part> {
    const { address = 0, layout } = this.objectIn(cell) ?? {};
    const view = this.memory;
    if (layout === undefined || layout.shape === "text") return;
    for (const { name, type, offset } of layout.fields)
      yield { key: `.${name}`, type, view, at: address + offset };
    const { shape, element: type } = layout;
    if (type === undefined) return;
    if (shape === "array") yield { key: ".length", type: "i32", view, at: address + LENGTH_AT };
    const start = shape === "static" ? address : this.word(address + DATA_AT);
    for (let index = 0, count = this.lengthOf(address, layout); index < count; index++)
      yield { key: `[${index}]`, type, view, at: start + index * sizeOf(type) };
  }

  /** The bytes of memory on which a `Text`'s contents depend. */
  spansOfText(
    address: number,
    { fields }: ClassLayout,
  ): { used: number; storage: number; capacity: number } {
    const at = (name: string) =>
      address + (fields.find((field) => field.name === name)?.offset ?? 0);
    return {
      used: at("used"),
      storage: this.word(at("storage")),
      capacity: this.word(at("capacity")),
    };
  }

  format(cell: Cell, outer: number[] = []): string {
    try {
      return this.formatUnguarded(cell, outer);
    } catch (error) {
      if (error instanceof RangeError) return "(outside memory)";
      throw error;
    }
  }

  private formatUnguarded(cell: Cell, outer: number[]): string {
    const { type, view, at } = cell;
    if (typeof type === "string") return String(PRIMITIVES[type]?.[1](view, at) ?? `a ${type}`);
    if ("enum" in type)
      return type.enum[view.getInt32(at, true)] ?? String(view.getInt32(at, true));
    const { address = 0, layout } = this.objectIn(cell) ?? {};
    if (layout === undefined) return view.getUint32(at, true) === 0 ? "null" : "(outside memory)";
    if (layout.shape === "string") return this.text(address, this.word(address + SIZE_AT) / 2);
    if (layout.shape === "text") {
      const { used, storage } = this.spansOfText(address, layout);
      return this.text(storage, this.word(used));
    }
    const isArray = layout.element !== undefined;
    if (outer.length >= DEEPEST_SHOWN || outer.includes(address))
      return isArray ? "[...]" : `${layout.name} {...}`;
    const texts = [];
    for (const part of this.partsOf(cell)) {
      if (isArray && part.key === ".length") continue;
      if (isArray && texts.length === MOST_ELEMENTS_SHOWN) {
        texts.push(`and ${this.lengthOf(address, layout) - MOST_ELEMENTS_SHOWN} more`);
        break;
      }
      texts.push(
        (isArray ? "" : `${part.key.slice(1)}: `) + this.format(part, [...outer, address]),
      );
    }
    return isArray
      ? `[${texts.join(", ")}]`
      : `${layout.name} {${texts.length > 0 ? ` ${texts.join(", ")} ` : ""}}`;
  }

  private lengthOf(address: number, { shape, element = "u8" }: ClassLayout): number {
    if (shape === "array") return this.word(address + LENGTH_AT);
    return this.word(address + (shape === "static" ? SIZE_AT : BYTE_LENGTH_AT)) / sizeOf(element);
  }

  private text(address: number, length: number): string {
    return JSON.stringify(
      new TextDecoder("utf-16le").decode(new Uint8Array(this.memory.buffer, address, 2 * length)),
    );
  }

  private word(address: number): number {
    return this.memory.getUint32(address, true);
  }
}
