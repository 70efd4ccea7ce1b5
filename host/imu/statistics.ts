import {
  Discard,
  DISCARD_REASONS,
  JOURNAL_LAYOUT,
  TRACK_LAYOUT,
  TRACKS_LAYOUT,
} from "../generated/sensing.js";
import { type SensorName, SENSORS } from "../generated/sensors.js";
import type { WasmModule } from "../runtime/wasm-module.js";
import type { DiscardReason } from "./events.js";
import { enumName } from "./sample.js";

/** The counts of one sensor's samples. */
export interface SensorStatistics {
  received: number;
  /** Samples that never arrived whole. */
  lost: number;
  /** Present if `lost` may be off: it rests on the clock, or a reset may have swallowed more. */
  lostIsEstimate?: true;
  /** The period that the device has granted, or 0 if the sensor is off. */
  periodUs: number;
}

/** What has been received from a device, lost, and thrown away. */
export interface Statistics {
  /** Each sensor that is on or has sent anything. */
  sensors: Partial<Record<SensorName, SensorStatistics>>;
  /** How often bytes were thrown away, and how many, for each reason that has occurred. */
  discards: Partial<Record<DiscardReason, { count: number; bytes: number }>>;
  /** How often the numbering of transfers skipped. */
  sequenceGaps: number;
}

export function trackAddress(module: WasmModule, tracks: number, sensor: SensorName): number {
  return (
    module.uint32(tracks + TRACKS_LAYOUT.storage) + SENSORS[sensor].id * TRACK_LAYOUT.SIZE_BYTES
  );
}

export function readStatistics(module: WasmModule, journal: number, tracks: number): Statistics {
  const statistics: Statistics = {
    sensors: {},
    discards: {},
    sequenceGaps: module.uint32(journal + JOURNAL_LAYOUT.sequenceGaps),
  };
  for (const sensor of Object.keys(SENSORS) as SensorName[]) {
    const track = trackAddress(module, tracks, sensor);
    const received = module.uint32(track + TRACK_LAYOUT.received);
    const lost = module.uint32(track + TRACK_LAYOUT.lost);
    const periodUs = module.uint32(track + TRACK_LAYOUT.grantedUs);
    if (received + lost + periodUs === 0) continue;
    const counts: SensorStatistics = (statistics.sensors[sensor] = { received, lost, periodUs });
    if (module.bytes[track + TRACK_LAYOUT.isEstimate]) counts.lostIsEstimate = true;
  }
  for (let reason = 0; reason < DISCARD_REASONS; reason++) {
    const entry = (field: number) => module.uint32(module.uint32(journal + field) + 4 * reason);
    const name = enumName(Discard, reason);
    const count = entry(JOURNAL_LAYOUT.discards);
    if (name && count > 0)
      statistics.discards[name] = { count, bytes: entry(JOURNAL_LAYOUT.discardedBytes) };
  }
  return statistics;
}
