import { Status } from "../base/status";

/** The result of reading a pin. */
export enum Level {
  /** The pin could not be read. */
  Unknown = -1,
  Low = 0,
  High = 1,
}

/** Which changes of a pin's level to report. */
export enum Edge {
  Falling = 1,
  Rising = 2,
  Both = 3,
}

/**
 * Whether and how a pin drives its line.
 * @shared
 */
export enum PinMode {
  Input,
  Output,
  /** Drives the line low, or lets go of it. */
  OpenDrain,
}

/**
 * A pin's internal resistor.
 * @shared
 */
export enum Pull {
  None,
  Up,
  Down,
}

/** Hears of a pin's edges, as an interrupt handler, with the time of the edge itself. */
export abstract class EdgeListener {
  abstract onEdge(high: bool, timeUs: i64): void;
}

class EdgeFunction extends EdgeListener {
  constructor(
    private edges: Edge,
    private handler: (high: bool, timeUs: i64) => void,
  ) {
    super();
  }

  onEdge(high: bool, timeUs: i64): void {
    if (this.edges & (high ? Edge.Rising : Edge.Falling)) this.handler(high, timeUs);
  }
}

/**
 * A digital line. For a switch that bounces, use a `Button`. To wait for edges in a task, use an
 * `EdgeQueue`.
 *
 * @example
 * ```ts
 * const led = openPin("led");
 * spawn("blinker", 1, (): void => {
 *   led.makeOutput(false);
 *   while (led.toggle() == Status.Ok) delay(ms(500));
 * });
 * ```
 */
export abstract class Pin {
  abstract read(): Level;

  abstract write(high: bool): Status;

  /** Sends both edges to `listener`, in place of any earlier one. */
  abstract listen(listener: EdgeListener): Status;

  /**
   * Sets everything in one step, so that an output never shows a level other than `startHigh`.
   * Returns `Unsupported` if the board cannot.
   */
  configure(_mode: PinMode, _pull: Pull, _startHigh: bool): Status {
    return Status.Unsupported;
  }

  /** Has the host drive this level when the run ends, however it ends. */
  setSafeLevel(_high: bool): Status {
    return Status.Unsupported;
  }

  makeInput(pull: Pull = Pull.None): Status {
    return this.configure(PinMode.Input, pull, false);
  }

  makeOutput(startHigh: bool): Status {
    return this.configure(PinMode.Output, Pull.None, startHigh);
  }

  makeOpenDrain(startHigh: bool, pull: Pull = Pull.None): Status {
    return this.configure(PinMode.OpenDrain, pull, startHigh);
  }

  /** Reverses the level last written through this object, or else the level read. */
  toggle(): Status {
    const level = this.read();
    return level == Level.Unknown ? Status.BusFault : this.write(level == Level.Low);
  }

  /**
   * At start-up: calls `handler`, as an interrupt, at each such edge. It replaces any earlier
   * listener.
   */
  onEdge(edges: Edge, handler: (high: bool, timeUs: i64) => void): Status {
    return this.listen(new EdgeFunction(edges, handler));
  }
}
