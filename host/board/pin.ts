import type { Answer, Unsubscribe } from "./answer.js";

/** A pin's internal resistor. */
export type PinPull = "none" | "up" | "down";

/** All that `Pin.configure` sets in one step. */
export interface PinSettings {
  /** An open drain drives the line low, or lets go of it. */
  mode: "input" | "output" | "openDrain";
  pull: PinPull;
  /** The level from the moment that the line is an output or an open drain. */
  startHigh: boolean;
}

/** A digital line. An output needs only `write`; an interrupt line needs `read` and `watch`. */
export interface Pin {
  /** Throws `Status.Unsupported`, and changes nothing, if it cannot honour every setting. */
  configure?(settings: PinSettings): Answer<void>;
  read?(): Answer<boolean>;
  write?(high: boolean): Answer<void>;
  /**
   * Reports both edges. `timeUs` is that of the edge, on the firmware's clock. The default is now.
   * `onDropped` takes the number of edges that were lost before the next one.
   */
  watch?(
    onEdge: (high: boolean, timeUs?: number) => void,
    onDropped?: (count: number) => void,
  ): Unsubscribe;
}
