// Changes a finished module so that its globals can be read, and so that it reports its writes. It
// computes what it did before, so it still follows its recording.

import { readInstruction, ValueCode, type Write } from "../../formats/wasm/instructions.js";
import {
  codeOf,
  Cursor,
  encodeNumber,
  encodeText,
  readSection,
  Section,
  withEntries,
  withSection,
} from "../../formats/wasm/sections.js";

/** A write is reported as an event of this kind, with its address and size, or with a size of 0 for a global. */
export const WRITE_EVENT = -1;
/** Writes to memory are reported only from `watch_start` up to `watch_end`. */
export const WATCH_EXPORTS = ["watch_start", "watch_end"] as const;
export const globalExport = (index: number): string => `global_${index}`;

const [GET, SET, CONSTANT, ADD, BELOW, ABOVE, AND, IF, END, CALL] = [
  0x23, 0x24, 0x41, 0x6a, 0x49, 0x4b, 0x71, 0x04, 0x0b, 0x10,
];
const [NO_RESULT, MUTABLE, GLOBAL_KIND] = [0x40, 1, 3];
const zeros = (count: number) => new Array<number>(count).fill(0);
const ZERO: Record<ValueCode, number[]> = {
  [ValueCode.I32]: [CONSTANT, 0],
  [ValueCode.I64]: [0x42, 0],
  [ValueCode.F32]: [0x43, ...zeros(4)],
  [ValueCode.F64]: [0x44, ...zeros(8)],
  [ValueCode.V128]: [0xfd, 12, ...zeros(16)],
};

class Rewriter {
  readonly addedGlobals: number[][] = [];
  readonly bounds: [start: number, end: number];
  private readonly scratch = new Map<string, number>();

  constructor(
    private readonly globalCount: number,
    private readonly traceIndex: number,
    private readonly watched: Set<number>,
  ) {
    this.bounds = [this.globalFor("start"), this.globalFor("end")];
  }

  /** The code that goes before and after an instruction that writes. */
  around(write: Write): [before: number[], after: number[]] {
    if (write.kind === "global")
      return [[], this.watched.has(write.index) ? this.report([CONSTANT, 0], [CONSTANT, 0]) : []];
    const isStore = write.kind === "store";
    const operands = [
      this.globalFor("address"),
      ...(isStore
        ? [this.globalFor(`${write.type}`, write.type)]
        : [this.globalFor("source"), this.globalFor("count")]),
    ];
    const [target = [], , count = []] = operands.map(get);
    const address = isStore ? [...target, CONSTANT, ...encodeNumber(write.offset), ADD] : target;
    const size = isStore ? [CONSTANT, write.sizeBytes] : count;
    const [start, end] = this.bounds;
    const overlaps = [
      ...address,
      ...get(end),
      BELOW,
      ...address,
      ...size,
      ADD,
      ...get(start),
      ABOVE,
      AND,
    ];
    return [
      [
        ...operands.toReversed().flatMap((index) => [SET, ...encodeNumber(index)]),
        ...operands.flatMap(get),
      ],
      [...overlaps, IF, NO_RESULT, ...this.report(address, size), END],
    ];
  }

  private report(address: number[], size: number[]): number[] {
    return [
      CONSTANT,
      WRITE_EVENT & 0x7f,
      ...address,
      ...size,
      ...ZERO[ValueCode.F64],
      CALL,
      ...encodeNumber(this.traceIndex),
    ];
  }

  private globalFor(name: string, type = ValueCode.I32): number {
    const index =
      this.scratch.get(name) ??
      this.globalCount + this.addedGlobals.push([type, MUTABLE, ...ZERO[type], END]) - 1;
    this.scratch.set(name, index);
    return index;
  }
}

const get = (index: number) => [GET, ...encodeNumber(index)];

/** Bytes of code, each with the offset at which its instruction was. */
class Listing {
  readonly bytes: number[] = [];
  readonly origins: number[] = [];

  add(bytes: Iterable<number>, origin: number): this {
    for (const byte of bytes) this.origins[this.bytes.push(byte) - 1] = origin;
    return this;
  }
}

export interface Instrumented {
  wasm: Uint8Array;
  /** Added code counts as the write that it follows. */
  originalOffset: (offset: number) => number;
}

/** `traceIndex` is that of the import `trace`. With no `watched` globals, the code stays as it is. */
export function instrument(
  original: Uint8Array,
  globals: number[],
  traceIndex: number,
  watched: Set<number> | undefined,
): Instrumented {
  const rewriter = new Rewriter(
    readSection(original, Section.Global).number(),
    traceIndex,
    watched ?? new Set(),
  );
  const { bodies } = codeOf(original);
  const code = new Listing().add(encodeNumber(bodies.length), 0);
  for (const { start, end } of bodies) {
    const cursor = new Cursor(original, start);
    // Each group of locals is a count and a type.
    for (let numbers = 2 * cursor.number(); numbers > 0; numbers--) cursor.number();
    const body = new Listing().add(original.subarray(start, cursor.at), start);
    while (cursor.at < end) {
      const { at } = cursor;
      const write = readInstruction(cursor);
      const [before, after] = write && watched ? rewriter.around(write) : [[], []];
      body.add([...before, ...original.subarray(at, cursor.at), ...after], at);
    }
    code.add(encodeNumber(body.bytes.length), start);
    body.bytes.forEach((byte, index) => code.add([byte], body.origins[index] ?? 0));
  }
  const exported = (name: string, index: number) => [
    ...encodeText(name),
    GLOBAL_KIND,
    ...encodeNumber(index),
  ];
  const exports = [
    ...[...new Set(globals)].map((index) => exported(globalExport(index), index)),
    ...WATCH_EXPORTS.map((name, at) => exported(name, rewriter.bounds[at] ?? 0)),
  ];
  const wasm = withSection(
    withEntries(
      withEntries(original, Section.Global, rewriter.addedGlobals),
      Section.Export,
      exports,
    ),
    Section.Code,
    code.bytes,
  );
  const { start } = codeOf(wasm);
  return { wasm, originalOffset: (offset) => code.origins[offset - start] ?? 0 };
}
