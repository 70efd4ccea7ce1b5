import { Status } from "../../base/status";
import { EdgeListener, Level, Pin, PinMode, Pull } from "../pin";

class InvertedListener extends EdgeListener {
  listener: EdgeListener | null = null;

  onEdge(high: bool, timeUs: i64): void {
    this.listener!.onEdge(!high, timeUs);
  }
}

/** Swaps high and low, for an active-low line. Pulls and open drain stay as they are on the wire. */
@final
export class InvertedPin extends Pin {
  private edges: InvertedListener = new InvertedListener();

  constructor(private pin: Pin) {
    super();
  }

  configure(mode: PinMode, pull: Pull, startHigh: bool): Status {
    return this.pin.configure(mode, pull, !startHigh);
  }

  read(): Level {
    const level = this.pin.read();
    return level == Level.Unknown ? level : level == Level.Low ? Level.High : Level.Low;
  }

  write(high: bool): Status {
    return this.pin.write(!high);
  }

  setSafeLevel(high: bool): Status {
    return this.pin.setSafeLevel(!high);
  }

  toggle(): Status {
    return this.pin.toggle();
  }

  listen(listener: EdgeListener): Status {
    this.edges.listener = listener;
    return this.pin.listen(this.edges);
  }
}
