import { Session, url } from "node:inspector";
import { type Clock, RealClock } from "../../../host/index.js";

/** Stands still while a debugger holds the program, so that no deadline or watchdog notices. */
class DebuggedClock extends RealClock {
  private pausedUs = 0;
  private stoppedAtUs: number | undefined;
  /** A session that nothing refers to would be collected. */
  private readonly session = new Session();

  constructor() {
    super();
    this.session.connect();
    this.session.on("Debugger.paused", () => (this.stoppedAtUs = this.nowUs()));
    this.session.on("Debugger.resumed", () => {
      this.pausedUs = super.nowUs() - this.nowUs();
      this.stoppedAtUs = undefined;
    });
    this.session.post("Debugger.enable");
  }

  override nowUs(): number {
    return this.stoppedAtUs ?? super.nowUs() - this.pausedUs;
  }
}

/** Only if Node listens for a debugger. */
export const clockForDebugger = (): Clock | undefined =>
  url() === undefined ? undefined : new DebuggedClock();
