import type { GpxPoint } from "../formats/gpx/types.js";
import { NMEA_INPUT_BYTES, NmeaFound } from "../generated/modules.js";
import { GPS_FIX_LAYOUT, NMEA_COUNTS_LAYOUT } from "../generated/drivers.js";
import { type BuildChoice, compileEmbedded } from "../runtime/embedded.js";
import { WasmModule } from "../runtime/wasm-module.js";
import { scalar, simd } from "../wasm/nmea.js";

/** In the order of the core's `FixMode`. */
const MODES = [null, "autonomous", "differential", "estimated", "manual", "simulated"] as const;

/** One epoch of a receiver. What is unknown is null: without a fix, all but times and satellites. */
export interface NmeaFix {
  isValid: boolean;
  /** How the receiver came by the position. The last three were not measured. */
  mode?: "autonomous" | "differential" | "estimated" | "manual" | "simulated" | null;
  latitude: number | null;
  longitude: number | null;
  /** Above mean sea level. */
  altitudeM: number | null;
  speedMps: number | null;
  /** Over the ground, clockwise from true north. */
  courseDegrees: number | null;
  hdop: number | null;
  /** How many are in use. */
  satellites: number | null;
  /** Since 1970. It needs a date, which only RMC and ZDA carry. */
  utcMs: number | null;
  /** Since midnight UTC. */
  timeOfDayMs: number | null;
}

/** What has become of the input. Each `$` ends up in `sentences` or in `rejected`. */
export interface NmeaCounts {
  /** Accepted, which includes the kinds that say nothing about the fix. */
  sentences: number;
  /** The sum of the next four. */
  rejected: number;
  /** Broken off by a `$`, a byte that is not text, or the end of the input. */
  cutOff: number;
  noChecksum: number;
  badChecksum: number;
  /**
   * The checksum is right, but a field is missing or impossible, or a sentence of a known kind is
   * over 160 characters.
   */
  badField: number;
  /** Outside any sentence, not counting white space. */
  strayBytes: number;
  /** Left out for lack of the receiver's main sentence. */
  skippedEpochs: number;
}

/** Options for an `NmeaReader`. */
export interface NmeaOptions extends BuildChoice {
  /** False also accepts a line that has no checksum, and so cannot be checked for corruption. */
  needsChecksum?: boolean;
  /** Hears each WPL sentence. */
  onWaypoint?: (waypoint: GpxPoint) => void;
}

interface Exports {
  beginInput(length: number): void;
  nextFind(): NmeaFound;
  nameAddress(): number;
  nameLength(): number;
  allowNoChecksum(): void;
  datedMs(): number;
  flush(): void;
  inputAddress(): number;
  fixAddress(): number;
  countsAddress(): number;
}

/** Reads NMEA 0183, in pieces of any size, with the parser that firmware uses. */
export class NmeaReader {
  private readonly module: WasmModule<Exports>;

  constructor(private readonly options: NmeaOptions = {}) {
    this.module = new WasmModule<Exports>(compileEmbedded({ simd, scalar }, options));
    this.module.start();
    if (options.needsChecksum === false) this.module.exports.allowNoChecksum();
  }

  /** The latest moment whose date is known, which may have come after the last fix. */
  get datedUtcMs(): number | null {
    return this.module.exports.datedMs() || null;
  }

  get counts(): NmeaCounts {
    const address = this.module.exports.countsAddress();
    const count = (name: keyof typeof NMEA_COUNTS_LAYOUT) =>
      this.module.uint32(address + NMEA_COUNTS_LAYOUT[name]);
    const reasons = {
      cutOff: count("cutOff"),
      noChecksum: count("noChecksum"),
      badChecksum: count("badChecksum"),
      badField: count("badField"),
    };
    return {
      sentences: count("sentences"),
      rejected: Object.values(reasons).reduce((sum, part) => sum + part),
      ...reasons,
      strayBytes: count("strayBytes"),
      skippedEpochs: count("skippedEpochs"),
    };
  }

  /** Returns the epochs that these bytes complete. */
  push(bytes: Uint8Array): NmeaFix[] {
    // Copying a string or an ArrayBuffer would give zeros, and so no fixes and no reason.
    if (!ArrayBuffer.isView(bytes))
      throw new TypeError("push takes a Uint8Array: encode text with a TextEncoder first");
    const { exports } = this.module;
    const fixes: NmeaFix[] = [];
    for (let at = 0; at < bytes.length; at += NMEA_INPUT_BYTES) {
      const piece = bytes.subarray(at, at + NMEA_INPUT_BYTES);
      this.module.bytes.set(piece, exports.inputAddress());
      exports.beginInput(piece.length);
      this.collect(fixes);
    }
    return fixes;
  }

  /** Returns the epochs that were waiting for more input. */
  end(): NmeaFix[] {
    // With no checksum, only the end of its line completes a sentence.
    const last = this.options.needsChecksum === false ? this.push(Uint8Array.of(0x0a)) : [];
    this.module.exports.flush();
    return this.collect(last);
  }

  private collect(fixes: NmeaFix[]): NmeaFix[] {
    const { exports, bytes } = this.module;
    for (let found; (found = exports.nextFind()) !== NmeaFound.Nothing;) {
      const fix = this.readFix();
      if (found === NmeaFound.Fix) {
        fixes.push(fix);
        continue;
      }
      const nameAt = exports.nameAddress();
      const name =
        String.fromCharCode(...bytes.subarray(nameAt, nameAt + exports.nameLength())).trim() ||
        null;
      const place = { latitude: fix.latitude as number, longitude: fix.longitude as number };
      this.options.onWaypoint?.({ ...place, elevationM: null, utcMs: null, name });
    }
    return fixes;
  }

  private readFix(): NmeaFix {
    const { view, exports } = this.module;
    const address = exports.fixAddress();
    const known = (offset: number) => {
      const value = view.getFloat64(address + offset, true);
      return Number.isNaN(value) ? null : value;
    };
    const isValid = view.getUint8(address + GPS_FIX_LAYOUT.isValid) !== 0;
    const satellites = view.getInt32(address + GPS_FIX_LAYOUT.satellites, true);
    return {
      isValid,
      mode: MODES[view.getInt32(address + GPS_FIX_LAYOUT.mode, true)] ?? null,
      latitude: known(GPS_FIX_LAYOUT.latitude),
      longitude: known(GPS_FIX_LAYOUT.longitude),
      altitudeM: known(GPS_FIX_LAYOUT.altitudeM),
      speedMps: known(GPS_FIX_LAYOUT.speedMps),
      courseDegrees: known(GPS_FIX_LAYOUT.courseDegrees),
      hdop: known(GPS_FIX_LAYOUT.hdop),
      satellites: isValid && satellites === 0 ? null : satellites,
      utcMs: Number(view.getBigInt64(address + GPS_FIX_LAYOUT.utcMs, true)) || null,
      timeOfDayMs: known(GPS_FIX_LAYOUT.timeOfDayMs),
    };
  }
}
