import { INTERFACE_VERSION } from "../../../host/generated/ports.js";
import { INTERFACE_STAMP } from "../../../host/runtime/interface.js";
import { exportedAs, type Module } from "./ir.js";

/**
 * Records the version of the host interface in the name of an export. Only that name matters, so
 * the export is an alias of a function that every module has.
 */
export function stampInterface(module: Module): void {
  const target = exportedAs(module, "tickwork_memory_used");
  if (target !== undefined) module.addFunctionExport(target, INTERFACE_STAMP + INTERFACE_VERSION);
}
