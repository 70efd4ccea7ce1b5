import { checksum } from "../../host/formats/checksum.js";
import { Chance } from "./chance.js";
import type { Target } from "./target.js";
import { captures } from "./targets/captures.js";
import { CHIP_TARGETS } from "./targets/chips.js";
import { reports, rvc, shtp, uart } from "./targets/decoders.js";
import { hostReplies, replies, transports } from "./targets/driver.js";
import { settings, tracks } from "./targets/files.js";
import { shell, slcan } from "./targets/lines.js";
import { nmea } from "./targets/nmea.js";
import { passes } from "./targets/passes.js";
import { entries, recordings } from "./targets/recordings.js";
import type { Watchdog } from "./watchdog.js";

export const TARGETS: Record<string, Target> = {
  ...{ shtp, reports, uart, rvc, replies, "host-replies": hostReplies, transports },
  ...CHIP_TARGETS,
  ...{ nmea, slcan, shell, settings, tracks, captures, recordings, entries, passes },
};

/** A case depends on nothing but its target and its seed, so that it can be repeated alone. */
export async function runCase(
  name: string,
  seed: number,
  watchdog: Watchdog,
  seen: Set<string>,
): Promise<void> {
  const repeat = `Repeat it with: npm run fuzz -- --target ${name} --seed ${seed} --cases 1`;
  watchdog.expectProgress(`${name} hangs. ${repeat}`);
  try {
    const chance = new Chance(checksum(Buffer.from(`${name} ${seed}`)));
    await TARGETS[name]!.run(chance, (outcome) => seen.add(outcome));
  } catch (cause) {
    throw new Error(`${name} fails. ${repeat}`, { cause });
  }
}
