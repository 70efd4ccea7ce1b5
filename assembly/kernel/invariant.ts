import { fault } from "../base/fault";
import { Status } from "../base/status";

/** For each change to one of the kernel's lists. All share one message, to keep firmware small. */
@inline
export function checkList(holds: bool): void {
  if (holds) return;
  fault(Status.AssertionFailed, "corrupt task list");
  unreachable();
}
