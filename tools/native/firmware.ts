// Compiles firmware's source for C: without SIMD, and with no more stack than it can use.

import type { FirmwareMap } from "../../host/formats/firmware-map.js";
import { type Build, build, type BuildOptions } from "../build/index.js";

const SMALL_STACK_BYTES = 1024;

/** The most that any task can have on its stack. It is infinite if calls that wait can recurse. */
function deepestStackBytes({ x_tickwork: { frames, table } }: FirmwareMap): number {
  const depths = new Map<number, number>();
  function depthOf(index: number): number {
    const frame = frames[index];
    if (!frame || depths.has(index)) return depths.get(index) ?? 0;
    depths.set(index, Infinity);
    // A function value may be any function of the table.
    const callees = frame.stops.flatMap(({ callee, indexAt }) =>
      indexAt === undefined ? callee : table,
    );
    const depth = frame.sizeBytes + Math.max(0, ...callees.map(depthOf));
    depths.set(index, depth);
    return depth;
  }
  return Math.max(0, ...table.map(depthOf));
}

/** The default stack shrinks only where that cannot turn a run that works under Node into a fault. */
export async function buildForC(entry: string, options: BuildOptions = {}): Promise<Build> {
  const built = await build(entry, { ...options, scalar: true });
  const needsLittle = built.map && deepestStackBytes(built.map) <= SMALL_STACK_BYTES;
  if (options.stackBytes !== undefined || !needsLittle) return built;
  return build(entry, { ...options, scalar: true, stackBytes: SMALL_STACK_BYTES });
}
