import type { FirmwareFault } from "../../errors.js";
import { Status } from "../../generated/base.js";
import type { Core } from "../core.js";
import { taskPlaces } from "../task-info.js";

/** Gives a deadlock or a watchdog's fault the place of each task. */
function addTaskPlaces(core: Core, fault: FirmwareFault): void {
  const isOfAllTasks = fault.status === Status.Deadlock || fault.status === Status.WatchdogExpired;
  if (!isOfAllTasks || fault.tasks.length > 0) return;
  fault.mapTrouble = core.mapTrouble;
  fault.tasks = taskPlaces(core)
    .filter(({ state }) => state !== "ended")
    // A task that finds a deadlock is executing, so what it saved last is out of date.
    .map((task) =>
      task.name === fault.task && fault.frames.length > 0
        ? { ...task, frames: fault.frames }
        : task,
    );
  const named = fault.tasks.filter(({ name }) => fault.message.includes(`"${name}" `));
  const feeder = named.find(({ name }) => fault.message.includes(`"${name}" stopped`));
  const first = feeder ?? fault.tasks.find(({ name }) => name === fault.task) ?? named[0];
  fault.tasks.sort((left, right) => Number(right === first) - Number(left === first));
  fault.frames = first?.frames ?? [];
}

/** For a fault that has left the core. */
export function completeFault(core: Core, fault: FirmwareFault): void {
  addTaskPlaces(core, fault);
  // Test runners and Node print an error's stack, in which the host's own calls tell nothing.
  if (fault.frames.length > 0) fault.stack = `${fault.name}: ${fault.report}`;
}
