import type { Answer } from "../../board/board.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { BUS_TIMEOUT_US } from "../../generated/ports.js";
import type { Clock } from "../../time/clock.js";
import { finite, list, noOthers, refuse, whole } from "../checks.js";

const KINDS = ["fail", "unplug", "stall", "stuck"] as const;

/** A fault of a simulated converter, PWM output or counter, and when it applies. */
export interface AnalogFault {
  /**
   * `fail` gives `BusFault` and `unplug` gives `Disconnected`. With `stall` no answer comes in time.
   * With `stuck` every call succeeds, but the reading or the output stays as it was.
   */
  kind: (typeof KINDS)[number];
  /** The default is every channel. */
  channel?: number;
  /** Counted from when the part was made. The default is 0. */
  fromUs?: number;
  /** The default is until it is repaired. */
  untilUs?: number;
}

/** A simulated part that can be made to fail. Faults are looked up on use, and set no alarm. */
export abstract class FalliblePart {
  private faults: AnalogFault[] = [];
  private readonly madeUs: number;

  /** @internal */
  constructor(
    protected readonly clock: Clock,
    private readonly highestChannel: number,
    faults: readonly AnalogFault[],
  ) {
    this.madeUs = clock.nowUs();
    list("faults", faults).forEach((fault, index) => this.add(fault, `faults[${index}]`));
  }

  inject(fault: AnalogFault): void {
    this.add(fault, "fault");
  }

  /** Ends every fault, those still to come included. */
  repair(): void {
    this.faults = [];
  }

  /** @internal */
  protected get ageUs(): number {
    return this.clock.nowUs() - this.madeUs;
  }

  /** @internal Does `action`, unless a fault is in its way. */
  protected attempt<T>(channel: number, action: (isStuck: boolean) => Answer<T>): Answer<T> {
    whole("channel", channel, 0, this.highestChannel);
    const { ageUs } = this;
    const kind = this.faults.findLast(
      ({ channel: faulty = channel, fromUs = 0, untilUs = Infinity }) =>
        faulty === channel && ageUs >= fromUs && ageUs < untilUs,
    )?.kind;
    if (kind === "fail") throw new TickworkError(Status.BusFault, "the simulated part has failed");
    if (kind === "unplug")
      throw new TickworkError(Status.Disconnected, "the simulated part is unplugged");
    if (kind !== "stall") return action(kind === "stuck");
    // A promise that never settled would hold virtual time for a real second.
    return this.clock.sleep(BUS_TIMEOUT_US).then(() => {
      throw new TickworkError(Status.BusTimeout, "the simulated part has stalled");
    });
  }

  private add(fault: AnalogFault, key: string): void {
    if (!KINDS.includes(fault?.kind)) refuse(`${key}.kind`, KINDS.join(" or "), fault?.kind);
    const { kind, channel, fromUs = 0, untilUs, ...others } = fault;
    noOthers(others, `${key}.`);
    if (channel !== undefined) whole(`${key}.channel`, channel, 0, this.highestChannel);
    finite(`${key}.fromUs`, fromUs, 0);
    if (untilUs !== undefined) finite(`${key}.untilUs`, untilUs, fromUs);
    this.faults.push({ kind, channel, fromUs, untilUs });
  }
}
