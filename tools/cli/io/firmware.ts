// Finds the firmware that a command names, with its map.

import { existsSync } from "node:fs";
import { messageOf } from "../../../host/errors.js";
import { type FirmwareMap, isMapOf, parseMap } from "../../../host/formats/firmware-map.js";
import type { MappedFirmware } from "../../../host/index.js";
import { inPackage, shippedModule } from "../../build/paths.js";
import { decodeSource } from "../../build/source-text.js";
import type { BuildFlags } from "../commands/build.js";
import { UsageError } from "../usage.js";
import { warn } from "./console.js";
import { readWhole } from "./files.js";

export const SHIPPED_APPS = ["hub", "thermometer", "tracker"];
const LARGEST_FIRMWARE_BYTES = 64 * 2 ** 20;

export const mapPathOf = (modulePath: string): string => `${modulePath}.map`;

/** Firmware runs without its map, so what is wrong with that is only a warning. */
async function readMap(path: string, wasm: Uint8Array): Promise<FirmwareMap | undefined> {
  if (!existsSync(path)) return undefined;
  try {
    const map = parseMap(decodeSource(await readWhole(path, LARGEST_FIRMWARE_BYTES)));
    if (!isMapOf(map, wasm))
      warn(`${path} is stale: it is the map of another build, so faults will have no source lines`);
    return map;
  } catch (error) {
    warn(`${path}: ${messageOf(error)}, so faults will have no source lines`);
    return undefined;
  }
}

export async function readModule(path: string): Promise<MappedFirmware> {
  const wasm = await readWhole(path, LARGEST_FIRMWARE_BYTES);
  return { wasm, map: await readMap(mapPathOf(path), wasm) };
}

export async function loadApp(app: string, flags: BuildFlags): Promise<MappedFirmware> {
  const isShipped = SHIPPED_APPS.includes(app);
  if (isShipped && !flags.debug && existsSync(shippedModule(app, flags)))
    return readModule(shippedModule(app, flags));
  if (isShipped || /\.ts$/i.test(app)) {
    const { buildFirmware } = await import("../commands/build.js");
    return buildFirmware(isShipped ? inPackage("assembly", "apps", app, "index.ts") : app, flags);
  }
  if (/\.wasm$/i.test(app) || app === "-" || existsSync(app)) return readModule(app);
  throw new UsageError(
    `there is no firmware "${app}": name ${SHIPPED_APPS.join(", ")}, a .ts file or a .wasm file`,
  );
}
