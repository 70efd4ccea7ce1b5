import type { Answer, Unsubscribe } from "./answer.js";

/** A classic CAN frame. */
export interface CanFrame {
  /** 11 bits, or 29 if it is extended. */
  id: number;
  isExtended: boolean;
  isRemote: boolean;
  /** Up to 8 bytes. Of a remote frame's, only the length counts. */
  data: Uint8Array;
}

/** How a `CanBus` joins its bus. */
export interface CanSettings {
  bitRate: number;
  isListenOnly: boolean;
}

/** A CAN controller. The core does the filtering and the queueing. */
export interface CanBus {
  /**
   * Joins the bus, after bus-off too. Throws `Status.Unsupported`, and changes nothing, if it cannot
   * honour a setting. One without it is taken to be on the bus at the right rate, and not only listening.
   */
  configure?(settings: CanSettings): Answer<void>;
  /** Throws `Status.NoAcknowledge` or `Status.BusOff`, if it can tell. */
  send(frame: CanFrame): Answer<void>;
  /** Throws the gravest trouble since the last call: `Status.BusOff`, `BusFault` or `Overrun`. */
  check?(): Answer<void>;
  /** Reports other nodes' frames. `timeUs` is on the firmware's clock. The default is now. */
  listen(onFrame: (frame: CanFrame, timeUs?: number) => void): Unsubscribe;
}
