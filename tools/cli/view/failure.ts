import { FirmwareFault, messageOf } from "../../../host/errors.js";
import { BuildError } from "../../build/diagnostics.js";

export function describeFailure(error: unknown): string {
  if (error instanceof BuildError) return error.message;
  return `error: ${error instanceof FirmwareFault ? error.report : messageOf(error)}`;
}
