// Packs a module's static data in the form that assembly/ports/wasi/unpack.ts reads.

import { PackedStep } from "../../host/generated/ports.js";
import {
  encodeNumber,
  readSection,
  Section,
  withSection,
} from "../../host/formats/wasm/sections.js";

const MOST_BYTES = PackedStep.Character - PackedStep.Bytes;
const MOST_ZEROS = PackedStep.Near - PackedStep.Zeros;
const LONGEST_REPEAT = PackedStep.Far - PackedStep.Near + 1;
/** How many earlier places that start with the same three bytes are tried. */
const MOST_CANDIDATES = 64;
const I32_CONST = 0x41;
const END = 0x0b;

interface Step {
  count: number;
  code: number[];
}

function* repeatsAt(data: Uint8Array, at: number, earlier: number[]): Generator<Step> {
  const longest = { near: 1, far: 1 };
  for (const from of earlier.slice(-MOST_CANDIDATES).reverse()) {
    const distance = at - from;
    if (distance > 0xffff) return;
    const kind = distance > 0xff ? "far" : "near";
    let length = 0;
    while (length < LONGEST_REPEAT && data[from + length] === data[at + length]) length++;
    while (longest[kind] < length) {
      const count = ++longest[kind];
      const near = [PackedStep.Near + count - 2, distance];
      const far = [PackedStep.Far + count - 2, distance & 0xff, distance >> 8];
      yield { count, code: kind === "near" ? near : far };
    }
  }
}

function* plainStepsAt(data: Uint8Array, at: number): Generator<Step> {
  const byte: PackedStep = data[at] ?? 0;
  if (byte >= PackedStep.Character && byte < PackedStep.Zeros && data[at + 1] === 0)
    yield { count: 2, code: [byte] };
  for (let count = 1; count <= MOST_ZEROS && data[at + count - 1] === 0; count++)
    yield { count, code: [PackedStep.Zeros + count - 1] };
  for (let count = 1; count <= MOST_BYTES && at + count <= data.length; count++)
    yield { count, code: [count, ...data.subarray(at, at + count)] };
}

/** Finds the cheapest way to each place in turn, and then walks back from the end. */
function pack(data: Uint8Array): number[] {
  const costs = new Float64Array(data.length + 1).fill(Infinity, 1);
  const arrivals = new Array<Step>(data.length + 1);
  const places = new Map<number, number[]>();
  for (let at = 0; at < data.length; at++) {
    const key = data.subarray(at, at + 3).reduce((sum, byte) => sum * 256 + byte, 0);
    const earlier = places.get(key) ?? [];
    for (const step of [...plainStepsAt(data, at), ...repeatsAt(data, at, earlier)]) {
      const cost = (costs[at] ?? 0) + step.code.length;
      if (cost >= (costs[at + step.count] ?? 0)) continue;
      costs[at + step.count] = cost;
      arrivals[at + step.count] = step;
    }
    earlier.push(at);
    places.set(key, earlier);
  }
  const codes: number[][] = [];
  for (let at = data.length, step = arrivals[at]; step; step = arrivals[(at -= step.count)])
    codes.push(step.code);
  return codes.reverse().flat();
}

/** Data beyond this size is tables, which gain little and take long. */
const LARGEST_PACKED_BYTES = 131_072;

/** The same module where that is smaller, and there is room from `arenaStart` to `memoryBytes`. */
export function withPackedData(
  wasm: Uint8Array,
  arenaStart: number,
  memoryBytes: number,
): Uint8Array {
  if (arenaStart > LARGEST_PACKED_BYTES) return wasm;
  const data = new Uint8Array(arenaStart);
  const section = readSection(wasm, Section.Data);
  for (let segments = section.number(); segments > 0; segments--) {
    section.take(2);
    const address = section.number();
    section.take(1);
    data.set(section.take(section.number()), address);
  }
  const packed = pack(data);
  // The zero behind it is its end.
  if (packed.length >= section.at || arenaStart + packed.length >= memoryBytes) return wasm;
  const place = [0, I32_CONST, ...encodeNumber(arenaStart), END];
  const contents = [1, ...place, ...encodeNumber(packed.length), ...packed];
  return withSection(withSection(wasm, Section.DataCount, [1]), Section.Data, contents);
}
