// Steps through the instructions of a function, knowing only how long each is.

import { invalid } from "../../checks.js";
import type { Cursor } from "./sections.js";

export enum ValueCode {
  I32 = 0x7f,
  I64 = 0x7e,
  F32 = 0x7d,
  F64 = 0x7c,
  V128 = 0x7b,
}

/** What an instruction writes to. A range is that of `memory.copy` or `memory.fill`. */
export type Write =
  | { kind: "global"; index: number }
  | { kind: "store"; type: ValueCode; offset: number; sizeBytes: number }
  | { kind: "range" };

const { I32, I64, F32, F64, V128 } = ValueCode;
const FIRST_STORE = 0x36;
const STORES: [ValueCode, number][] = [
  [I32, 4],
  [I64, 8],
  [F32, 4],
  [F64, 8],
  [I32, 1],
  [I32, 2],
  [I64, 1],
  [I64, 2],
  [I64, 4],
];
/** Blocks, branches, calls, variables, memory's size and integer constants. */
const WITH_ONE_NUMBER = new Set([
  0x02, 0x03, 0x04, 0x0c, 0x0d, 0x10, 0x20, 0x21, 0x22, 0x23, 0x3f, 0x40, 0x41, 0x42,
]);
const WITH_NOTHING = new Set([0x00, 0x01, 0x05, 0x0b, 0x0f, 0x1a, 0x1b]);

const isWithin = (code: number, first: number, last: number) => code >= first && code <= last;
const offsetAfterAlignment = (cursor: Cursor) => (cursor.number(), cursor.number());

function vectorInstruction(cursor: Cursor): Write | undefined {
  const code = cursor.number();
  const offset = code <= 11 || isWithin(code, 84, 93) ? offsetAfterAlignment(cursor) : 0;
  if (code === 12 || code === 13) cursor.take(16);
  if (isWithin(code, 21, 34) || isWithin(code, 84, 91)) cursor.take(1);
  const sizeBytes = code === 11 ? 16 : isWithin(code, 88, 91) ? 1 << (code - 88) : 0;
  return sizeBytes === 0 ? undefined : { kind: "store", type: V128, offset, sizeBytes };
}

/** Moves the cursor past one instruction. */
export function readInstruction(cursor: Cursor): Write | undefined {
  const [code = 0] = cursor.take(1);
  const store = STORES[code - FIRST_STORE];
  if (store)
    return {
      kind: "store",
      type: store[0],
      offset: offsetAfterAlignment(cursor),
      sizeBytes: store[1],
    };
  if (code === 0x24) return { kind: "global", index: cursor.number() };
  if (code === 0xfd) return vectorInstruction(cursor);
  if (code === 0xfc) {
    const second = cursor.number();
    if (second <= 7) return undefined;
    if (second === 10 || second === 11) return (cursor.take(12 - second), { kind: "range" });
  }
  if (WITH_ONE_NUMBER.has(code)) cursor.number();
  else if (code === 0x11 || isWithin(code, 0x28, 0x35)) offsetAfterAlignment(cursor);
  else if (code === 0x0e) for (let left = cursor.number(); left >= 0; left--) cursor.number();
  else if (code === 0x43 || code === 0x44) cursor.take(code === 0x43 ? 4 : 8);
  else if (!WITH_NOTHING.has(code) && !isWithin(code, 0x45, 0xc4))
    throw invalid(
      `the firmware has an instruction that cannot be watched (0x${code.toString(16)})`,
    );
  return undefined;
}
