import { INTERFACE_VERSION } from "../../../host/generated/ports.js";
import { INTERFACE_STAMP } from "../../../host/runtime/interface.js";
import { exportedAs, type Module } from "./ir.js";

/** Only the stamp's name matters, so it is a second name for a function that every module has. */
export function stampInterface(module: Module): void {
  const target = exportedAs(module, "tickwork_memory_used");
  if (target !== undefined) module.addFunctionExport(target, INTERFACE_STAMP + INTERFACE_VERSION);
}
