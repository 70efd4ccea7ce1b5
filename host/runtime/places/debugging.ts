import type { FirmwareMap } from "../../formats/firmware-map.js";
import { withCustomSection } from "../../formats/wasm/sections.js";

/** A module that is compiled from bytes has no address, so a debugger gets its map as data. */
export function withMapForDebugger(wasm: Uint8Array, map: FirmwareMap | undefined): Uint8Array {
  if (!map?.x_tickwork.isDebug) return wasm;
  const bytes = new TextEncoder().encode(JSON.stringify({ ...map, x_tickwork: undefined }));
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return withCustomSection(wasm, "sourceMappingURL", `data:application/json;base64,${btoa(text)}`);
}
