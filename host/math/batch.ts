// Passes arrays of any length through the toolbox's scratch memory, a chunk at a time.

import { refuse } from "../checks.js";
import { SCRATCH_BYTES } from "../generated/modules.js";
import type { Arrays, Toolbox } from "./toolbox.js";

export type Kind = keyof Arrays;
type NumberArray = Arrays[Kind];

/** What an array holds: records of `parts` numbers, which the core keeps as `kind`. */
export interface Shape<Stored extends Kind = Kind> {
  kind: Stored;
  parts: number;
  /** The names of the parts, for messages. */
  order?: string;
}

export const QUATERNIONS: Shape<"Float32Array"> = {
  kind: "Float32Array",
  parts: 4,
  order: "w, x, y, z",
};
export const VECTORS: Shape<"Float32Array"> = { kind: "Float32Array", parts: 3, order: "x, y, z" };
export const ANGLES: Shape<"Float32Array"> = {
  kind: "Float32Array",
  parts: 3,
  order: "yaw, pitch, roll",
};

interface Operand {
  name: string;
  array: NumberArray;
  shape: Shape;
}

/** Chunks of a multiple of this many records fill whole vectors and stay aligned. */
const CHUNK_MULTIPLE = 8;

/** By name, because `instanceof` fails on arrays from another realm. */
function kindOf(array: unknown): string {
  return Object.prototype.toString.call(array).slice("[object ".length, -1);
}

function countRecords({ name, array, shape }: Operand): number {
  const kinds = shape.kind.startsWith("Float") ? ["Float32Array", "Float64Array"] : [shape.kind];
  if (!kinds.includes(kindOf(array))) {
    refuse(`${name} must be of type ${kinds.join(" or ")}, not ${kindOf(array)}`);
  }
  if (array.length % shape.parts !== 0) {
    refuse(
      `the length of ${name} must be a multiple of ${shape.parts} (${shape.order}), but is ${array.length}`,
    );
  }
  return array.length / shape.parts;
}

function checkMatches(operand: Operand, lead: Operand): void {
  const count = countRecords(lead);
  if (countRecords(operand) === count) return;
  const needed = `${count * operand.shape.parts} to match ${lead.name}`;
  refuse(`the length of ${operand.name} must be ${needed}, but is ${operand.array.length}`);
}

function recordBytes({ kind, parts }: Shape): number {
  return parts * globalThis[kind].BYTES_PER_ELEMENT;
}

/** Calls `run` with the addresses of each chunk. `other` is that of the second input, if any. */
export function runBatch<Stored extends Kind>(
  { views, first }: Toolbox,
  [lead, second]: [Operand, Operand?],
  shape: Shape<Stored>,
  given: Arrays[Stored] | undefined,
  run: (from: number, to: number, count: number, other: number) => void,
): Arrays[Stored] {
  const total = countRecords(lead);
  if (second) checkMatches(second, lead);
  if (given) checkMatches({ name: "output", array: given, shape }, lead);
  const output = given ?? new globalThis[shape.kind](total * shape.parts);

  const leadBytes = recordBytes(lead.shape);
  const inputBytes = leadBytes + (second ? recordBytes(second.shape) : 0);
  const room = Math.floor(SCRATCH_BYTES / (inputBytes + recordBytes(shape)));
  const chunk = room - (room % CHUNK_MULTIPLE);
  const secondOffset = chunk * leadBytes;
  const outputOffset = chunk * inputBytes;
  const results = views[shape.kind];
  const resultsStart = outputOffset / results.BYTES_PER_ELEMENT;
  const copyIn = ({ array, shape }: Operand, start: number, count: number, offset: number) => {
    const view = views[shape.kind];
    const part = array.subarray(start * shape.parts, (start + count) * shape.parts);
    view.set(part, offset / view.BYTES_PER_ELEMENT);
  };

  for (let start = 0; start < total; start += chunk) {
    const count = Math.min(chunk, total - start);
    copyIn(lead, start, count, 0);
    if (second) copyIn(second, start, count, secondOffset);
    run(first, first + outputOffset, count, first + secondOffset);
    output.set(
      results.subarray(resultsStart, resultsStart + count * shape.parts),
      start * shape.parts,
    );
  }
  return output as Arrays[Stored];
}
