// Why the run before this one ended. Whoever starts the firmware again passes that as settings.

import { Status } from "../../base/status";
import { setting, textSetting } from "./settings";

/** The status of the fault that ended the last run, or `Ok` if this is the first. */
export function lastStopStatus(): Status {
  return <Status>setting("lastStop.status", 0);
}

/** At start-up: the report of the fault that ended the last run, or an empty string. */
export function lastStopMessage(): string {
  return textSetting("lastStop.message", "");
}

/** How often the firmware has been started again after a fault. */
export function restartCount(): i32 {
  return <i32>setting("lastStop.count", 0);
}
