import { Fields } from "./fields";
import { clearFix, FixMode, GpsFix } from "./fix";
import { BODY_BYTES } from "./framer";

/** From `Gll` on they carry a position, and each is trusted above those before it. */
export enum Kind {
  Other,
  Zda,
  Gsa,
  Vtg,
  Gll,
  /** Or GNS, its form for several constellations. */
  Gga,
  Rmc,
}

const MPS_PER_KNOT: f64 = 1852.0 / 3600;
const MPS_PER_KPH: f64 = 1000.0 / 3600;
/** No speed, height or dilution is larger, in any of the units used. */
const LARGEST: f64 = 1e8;
const PROPRIETARY = 0x50;
/** GPS time began in 1980. */
const FIRST_SHORT_YEAR: f64 = 80;

/** What one sentence says. */
export class Sentence {
  kind: Kind = Kind.Other;
  /** With the last letter of the address, so that a GNS is not taken for a repeated GGA. */
  talker: i32 = 0;
  fix: GpsFix = new GpsFix();
  /** Whether its time was written with no fraction. */
  hasWholeSeconds: bool = false;
  /** When its day began, or NaN if it has no date. */
  midnightMs: f64 = NaN;
  readonly fields: Fields;

  constructor(private body: StaticArray<u8>) {
    this.fields = new Fields(body);
  }

  /** False if it is of a known kind, but cannot be right. */
  decode(length: i32): bool {
    const fields = this.fields;
    fields.split(min(length, BODY_BYTES));
    const kind = (this.kind = this.identify());
    if (kind == Kind.Other) return true;
    if (length > BODY_BYTES || fields.count < leastFields(kind)) return false;
    this.talker = ((<i32>this.body[0]) << 16) | ((<i32>this.body[1]) << 8) | this.body[4];
    this.midnightMs = NaN;
    clearFix(this.fix);
    if (kind == Kind.Rmc) this.decodeRmc();
    else if (kind == Kind.Gga) this.decodeGga();
    else if (kind == Kind.Gll) this.decodeGll();
    else if (kind == Kind.Vtg) this.decodeVtg();
    else if (kind == Kind.Gsa) this.decodeGsa();
    else this.decodeZda();
    return !fields.isBad;
  }

  /** For a sentence that `decode` has passed over: whether it is a WPL, whose place is then in `fix`. */
  decodeWaypoint(): bool {
    const fields = this.fields;
    if (this.kind != Kind.Other || fields.count < 6 || fields.width(0) != 5) return false;
    return (
      this.body[0] != PROPRIETARY && this.isNamed("WPL") && this.readPosition(1) && !fields.isBad
    );
  }

  private identify(): Kind {
    // Garmin's own PGRMC would pass for an RMC.
    if (this.fields.width(0) != 5 || this.body[0] == PROPRIETARY) return Kind.Other;
    if (this.isNamed("RMC")) return Kind.Rmc;
    if (this.isNamed("GGA") || this.isNamed("GNS")) return Kind.Gga;
    if (this.isNamed("GLL")) return Kind.Gll;
    if (this.isNamed("VTG")) return Kind.Vtg;
    if (this.isNamed("GSA")) return Kind.Gsa;
    return this.isNamed("ZDA") ? Kind.Zda : Kind.Other;
  }

  private isNamed(name: string): bool {
    for (let index = 0; index < 3; index++)
      if (<i32>this.body[2 + index] != name.charCodeAt(index)) return false;
    return true;
  }

  private decodeRmc(): void {
    const fields = this.fields;
    this.readTime(1);
    const date = fields.whole(9, 311299);
    const day = floor(date / 10000);
    const month = floor(date / 100) - 100 * day;
    this.midnightMs = fields.midnightMs(fullYear(date - 10000 * day - 100 * month), month, day);
    if (fields.is(2, "A") && this.readMode(12) && this.readPosition(3)) this.readVelocity(8, 7);
  }

  private decodeGga(): void {
    const fields = this.fields;
    this.readTime(1);
    const satellites = fields.whole(7, 999);
    if (satellites > 0) this.fix.satellites = <i32>satellites;
    // A GNS has a letter for each constellation, and no unit after the altitude.
    const isGns = this.isNamed("GNS");
    const hasFix = isGns ? fields.width(6) > 0 && this.readMode(6) : this.readQuality(6);
    if (!hasFix || !this.readPosition(2)) return;
    this.readDilution(8);
    if (isGns || fields.width(10) == 0 || fields.is(10, "M"))
      this.fix.altitudeM = fields.number(9, -LARGEST, LARGEST);
  }

  /** Before version 2 it had neither time nor status. */
  private decodeGll(): void {
    this.readTime(5);
    if (this.fields.count <= 6 || (this.fields.is(6, "A") && this.readMode(7)))
      this.readPosition(1);
  }

  /** The old form has four numbers, with no letter after each. */
  private decodeVtg(): void {
    const fields = this.fields;
    if (fields.is(9, "N")) return;
    const isOld = fields.count == 5;
    this.readVelocity(1, isOld ? 3 : 5);
    if (isNaN(this.fix.speedMps))
      this.fix.speedMps = fields.number(isOld ? 4 : 7, 0, LARGEST) * MPS_PER_KPH;
  }

  private decodeGsa(): void {
    const fields = this.fields;
    if (!(fields.whole(2, 9) >= 2)) return;
    for (let index = 3; index < 15; index++)
      if (fields.whole(index, 999) > 0) this.fix.satellites++;
    this.readDilution(16);
  }

  private decodeZda(): void {
    const fields = this.fields;
    this.readTime(1);
    const year = fullYear(fields.whole(4, 9999));
    this.midnightMs = fields.midnightMs(year, fields.whole(3, 12), fields.whole(2, 31));
  }

  private readTime(index: i32): void {
    this.fix.timeOfDayMs = this.fields.timeOfDayMs(index);
    this.hasWholeSeconds = this.fields.countOf(index, ".") == 0;
  }

  /** Letters that version 2.3 added, one for each constellation. False if all say "not valid". */
  private readMode(index: i32): bool {
    const fields = this.fields;
    // From the worst to the best, since the best of them gave the position.
    if (fields.countOf(index, "S") > 0) this.fix.mode = FixMode.Simulated;
    if (fields.countOf(index, "M") > 0) this.fix.mode = FixMode.Manual;
    if (fields.countOf(index, "E") > 0) this.fix.mode = FixMode.Estimated;
    if (fields.countOf(index, "A") + fields.countOf(index, "P") > 0)
      this.fix.mode = FixMode.Autonomous;
    if (fields.countOf(index, "D") + fields.countOf(index, "R") + fields.countOf(index, "F") > 0)
      this.fix.mode = FixMode.Differential;
    return fields.width(index) == 0 || fields.countOf(index, "N") < fields.width(index);
  }

  /** GGA's number: 1 and 3 are plain, 6 to 8 are the last three modes, and the rest are corrected. */
  private readQuality(index: i32): bool {
    const quality = this.fields.whole(index, 99);
    if (quality == 1 || quality == 3) this.fix.mode = FixMode.Autonomous;
    else if (quality >= 6 && quality <= 8) this.fix.mode = FixMode.Estimated + <i32>quality - 6;
    else if (quality > 0 && quality <= 9) this.fix.mode = FixMode.Differential;
    return quality > 0;
  }

  private readPosition(index: i32): bool {
    const latitude = this.fields.angle(index, 90, "N", "S");
    const longitude = this.fields.angle(index + 2, 180, "E", "W");
    if (isNaN(latitude + longitude)) return false;
    this.fix.latitude = latitude;
    this.fix.longitude = longitude;
    this.fix.isValid = true;
    return true;
  }

  private readVelocity(courseIndex: i32, knotsIndex: i32): void {
    const course = this.fields.number(courseIndex, -360, 360);
    this.fix.courseDegrees = course - 360 * floor(course / 360);
    this.fix.speedMps = this.fields.number(knotsIndex, 0, LARGEST) * MPS_PER_KNOT;
  }

  /** Some receivers write 0 for unknown. */
  private readDilution(index: i32): void {
    const hdop = this.fields.number(index, 0, LARGEST);
    if (hdop > 0) this.fix.hdop = hdop;
  }
}

function leastFields(kind: Kind): i32 {
  if (kind == Kind.Gsa) return 18;
  return kind >= Kind.Gga ? 10 : 5;
}

function fullYear(year: f64): f64 {
  if (year >= 100) return year;
  return year + (year < FIRST_SHORT_YEAR ? 2000 : 1900);
}
