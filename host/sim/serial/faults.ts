import type { Clock } from "../../time/clock.js";
import { finite, list, noOthers, oneOf } from "../checks.js";

/** A fault that strikes a simulated serial or CAN part at a set time. */
export interface TimedFault<Kind> {
  kind: Kind;
  /** Counted from when the part was made. */
  atUs: number;
}

export function scheduleFaults<Kind>(
  clock: Clock,
  faults: readonly TimedFault<Kind>[],
  kinds: readonly Kind[],
  inject: (kind: Kind) => void,
): void {
  list("faults", faults).forEach((fault, index) => {
    const key = `faults[${index}].`;
    oneOf(`${key}kind`, fault?.kind, kinds);
    const { kind, atUs, ...others } = fault;
    noOthers(others, key);
    clock.at(clock.nowUs() + finite(`${key}atUs`, atUs, 0), () => inject(kind));
  });
}
