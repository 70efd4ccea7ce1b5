// Firmware that ignores a failed transfer goes on with a stale value, and nothing else would tell.

import { describeFrames, describeStatus } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { INTERRUPTS_WAITING, REQUEST_PENDING } from "../../generated/ports.js";
import type { Core } from "../core.js";
import type { Imports } from "../wasm-module.js";

const TRANSFERS = ["i2c_transfer", "spi_transfer"];

export function watchIgnoredFailures(
  imports: Imports,
  core: () => Core,
  warn: (message: string) => void,
): void {
  const warned = new Set<string>();
  /** The tasks whose transfer has been promised. */
  const waiting = new Set<number>();
  const check = (status: Status) => {
    const { locator } = core();
    if (status === Status.Ok || !locator?.map.x_tickwork.ignoredStatuses.length) return;
    const places = core().placesNow();
    const [where] = locator.ignoresStatus(places) ? describeFrames(locator.frames(places)) : [];
    if (where === undefined || warned.has(where)) return;
    warned.add(where);
    warn(
      `a transfer has failed (${describeStatus(status)}), and the status of this call is ignored\n${where}`,
    );
  };
  for (const name of [...TRANSFERS, "request_finish"]) {
    const inner = imports[name];
    const isTransfer = TRANSFERS.includes(name);
    imports[name] = (task = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0) => {
      const result = inner?.(task, b, c, d, e, f, g) ?? 0;
      const status = result & ~INTERRUPTS_WAITING;
      if (isTransfer && status === REQUEST_PENDING) waiting.add(task);
      else if (isTransfer || waiting.delete(task))
        check(status === REQUEST_PENDING ? Status.BusTimeout : status);
      return result;
    };
  }
}
