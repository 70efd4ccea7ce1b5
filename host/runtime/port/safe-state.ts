// What a firmware's outputs are given when its run ends.

import type { Answer } from "../../board/board.js";
import { BUS_TIMEOUT_US } from "../../generated/ports.js";
import { isPromise } from "./answers.js";
import type { Device } from "./requests.js";

/** One output's way to its safe value. */
export type SafeWrite = () => Answer<unknown>;

/** How long a safe value waits behind a write that is still in flight. */
const TURN_MS = 100;

/** By the wall clock, since a virtual one may have stopped with the firmware. */
function within(limitMs: number, work: PromiseLike<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, limitMs, false);
    const done = () => (clearTimeout(timer), resolve(true));
    work.then(done, done);
  });
}

export class SafeState {
  private readonly declared = new Map<Device, Map<number, SafeWrite>>();
  private readonly fallbacks = new Map<Device, SafeWrite>();

  constructor(
    private readonly inFlight: (device: Device) => PromiseLike<unknown> | undefined,
    private readonly report: (device: Device, error: unknown) => void,
    /** Called whenever an output gets something to be given. */
    private readonly onNeeded: () => void,
  ) {}

  declare(device: Device, channel: number, write: SafeWrite): void {
    const channels = this.declared.get(device) ?? new Map<number, SafeWrite>();
    this.declared.set(device, channels.set(channel, write));
    this.onNeeded();
  }

  /** For a device that has declared nothing, when the run ends abruptly. */
  fallBackOn(device: Device, write: SafeWrite): void {
    this.fallbacks.set(device, write);
    this.onNeeded();
  }

  /** Returns a promise, which never rejects, only if some device has not answered at once. */
  apply(isAbrupt: boolean): Promise<unknown> | undefined {
    const plans = new Map<Device, SafeWrite[]>();
    for (const [device, channels] of this.declared) plans.set(device, [...channels.values()]);
    for (const [device, write] of isAbrupt ? this.fallbacks : [])
      if (!plans.has(device)) plans.set(device, [write]);
    const waits = [...plans].flatMap(([device, writes]) => this.inTurn(device, writes) ?? []);
    return waits.length > 0 ? within(BUS_TIMEOUT_US / 1000, Promise.all(waits)) : undefined;
  }

  private inTurn(device: Device, writes: SafeWrite[]): Promise<void> | undefined {
    const earlier = this.inFlight(device);
    if (earlier === undefined) return this.write(device, writes);
    const write = () => this.write(device, writes);
    return within(TURN_MS, earlier).then((hasLanded) => {
      // The firmware's last write must not have the last word.
      if (!hasLanded) earlier.then(write, write);
      return write();
    });
  }

  /** One that fails must not keep the others from their values. */
  private write(device: Device, [first, ...rest]: SafeWrite[]): Promise<void> | undefined {
    if (first === undefined) return undefined;
    const fail = (error: unknown) => this.report(device, error);
    try {
      const answer = first();
      if (isPromise(answer))
        return Promise.resolve(answer)
          .catch(fail)
          .then(() => this.write(device, rest));
    } catch (error) {
      fail(error);
    }
    return this.write(device, rest);
  }
}
