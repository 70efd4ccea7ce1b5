// Has `run` feed systemd's watchdog, if its unit has one, and Linux's, if it is asked to.

import type { Firmware } from "../../../host/index.js";
import { feedSystemWatchdog, hasSystemdWatchdog } from "../../../host/node/system/watchdog.js";
import { warn } from "../io/console.js";

const PATIENCE_MS = 2000;

/** Returns the function that ends the feeding. After a failure, Linux's watchdog is left to bite. */
export function feedWatchdogs(
  device: string | undefined,
  firmware: () => Firmware | undefined,
): (hasFailed: boolean) => void {
  const startMs = performance.now();
  let isExplained = false;
  const isHealthy = () => {
    if (firmware()?.isWatchdogFed) return (isExplained = true);
    if (!isExplained && performance.now() - startMs > PATIENCE_MS) {
      isExplained = true;
      warn("the system's watchdog goes unfed, because no task of the firmware feeds a Watchdog");
    }
    return false;
  };
  const watchdogs = [
    ...(hasSystemdWatchdog() ? [feedSystemWatchdog({ isHealthy })] : []),
    ...(device === undefined ? [] : [feedSystemWatchdog({ device, isHealthy })]),
  ];
  return (hasFailed) => watchdogs.forEach((watchdog) => watchdog.close({ disarm: !hasFailed }));
}
