import { Status } from "../../../base/status";
import { delay } from "../../../kernel/delay";

/** What the mock buses share: the time that a transfer takes, and the failures that are to come. */
export class MockTransfers {
  failure: Status = Status.Ok;
  failuresLeft: i32 = 0;

  begin(durationUs: i64): Status {
    if (durationUs > 0) delay(durationUs);
    if (this.failuresLeft <= 0) return Status.Ok;
    this.failuresLeft--;
    return this.failure;
  }
}
