import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { checksum } from "../../../host/formats/checksum.js";
import type { FirmwareMap } from "../../../host/formats/firmware-map.js";
import { codeOf } from "../../../host/formats/wasm/sections.js";

/** Binds a map to the finished module, and adds the mappings that debuggers and profilers read. */
export function finishMap(map: FirmwareMap, wasm: Uint8Array): FirmwareMap {
  const { sites, places } = map.x_tickwork;
  const { start, bodies } = codeOf(wasm);
  // Otherwise a function would begin on the last line of the one before it.
  const segments: SourceMapSegment[] = bodies.map((body) => [body.start]);
  for (let index = 0; index < sites.length; index += 2) {
    const [source = 0, line = 1, column = 1] = places[sites[index + 1] ?? 0] ?? [];
    segments.push([start + (sites[index] ?? 0), source, line - 1, column - 1]);
  }
  return {
    ...map,
    mappings: encode([segments.sort(([left], [right]) => left - right)]),
    x_tickwork: { ...map.x_tickwork, firmwareChecksum: checksum(wasm) },
  };
}
