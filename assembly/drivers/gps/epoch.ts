import { clearFix, FixMode, GpsFix } from "./fix";
import { Kind, Sentence } from "./sentence";

/** The sentences that describe one moment, merged. */
export class Epoch {
  /** The most trusted kind with a position, or `Other` while there is none. */
  lead: Kind = Kind.Other;
  sentenceCount: i32 = 0;
  isReported: bool = false;
  private merged: GpsFix = new GpsFix();
  private hasWholeSeconds: bool = false;
  /** By kind: who first sent it, or 0. */
  private talkers: StaticArray<i32> = new StaticArray<i32>(Kind.Rmc + 1);
  private listedSatellites: i32 = 0;

  clear(): void {
    this.lead = Kind.Other;
    this.sentenceCount = this.listedSatellites = 0;
    this.isReported = false;
    this.talkers.fill(0);
    clearFix(this.merged);
  }

  /** RMC and GGA between them say all that a fix holds. */
  get isFull(): bool {
    return this.lead == Kind.Rmc && this.talkers[Kind.Gga] != 0;
  }

  /** A repeat starts a new epoch too: the time may be unknown, or too coarse for the rate. */
  isEndedBy(sentence: Sentence): bool {
    if (sentence.kind < Kind.Gll || this.lead == Kind.Other) return false;
    if (this.talkers[sentence.kind] == sentence.talker) return true;
    const ownMs = this.merged.timeOfDayMs;
    const otherMs = sentence.fix.timeOfDayMs;
    if (isNaN(ownMs) && !isNaN(otherMs)) return true;
    // An old GLL never has a time, and no sentence has one during a cold start.
    if (isNaN(otherMs)) return this.merged.isValid != sentence.fix.isValid;
    if (!this.hasWholeSeconds && !sentence.hasWholeSeconds) return ownMs != otherMs;
    return floor(ownMs / 1000) != floor(otherMs / 1000);
  }

  add(sentence: Sentence): void {
    const kind = sentence.kind;
    // These have no time of their own, so before the first position they belong to an unseen epoch.
    if (kind < Kind.Gll && this.lead == Kind.Other) return;
    this.sentenceCount++;
    if (this.talkers[kind] == 0) this.talkers[kind] = sentence.talker;
    const own = this.merged;
    const other = sentence.fix;
    const takesLead = kind > this.lead || (kind == this.lead && other.isValid && !own.isValid);
    if (takesLead) {
      this.lead = kind;
      this.hasWholeSeconds = sentence.hasWholeSeconds;
      own.isValid = other.isValid;
      own.latitude = other.latitude;
      own.longitude = other.longitude;
      own.timeOfDayMs = other.timeOfDayMs;
      const utcMs = sentence.midnightMs + other.timeOfDayMs;
      own.utcMs = isNaN(utcMs) ? 0 : <i64>utcMs;
    }
    own.altitudeM = choose(own.altitudeM, other.altitudeM, takesLead);
    own.speedMps = choose(own.speedMps, other.speedMps, takesLead);
    own.courseDegrees = choose(own.courseDegrees, other.courseDegrees, takesLead);
    own.hdop = choose(own.hdop, other.hdop, takesLead);
    // An old RMC has no mode, and says "valid" beside a GGA that says "estimated".
    if (other.isValid) own.mode = max(own.mode, other.mode);
    // There is a GSA for each constellation.
    if (kind == Kind.Gsa) this.listedSatellites += other.satellites;
    else own.satellites = max(own.satellites, other.satellites);
  }

  copyTo(fix: GpsFix): void {
    fix.copyFrom(this.merged);
    if (fix.satellites == 0) fix.satellites = this.listedSatellites;
    if (fix.isValid) return;
    fix.altitudeM = fix.speedMps = fix.courseDegrees = fix.hdop = NaN;
    fix.mode = FixMode.Unknown;
  }
}

function choose(own: f64, other: f64, prefersOther: bool): f64 {
  return isNaN(own) || (prefersOther && !isNaN(other)) ? other : own;
}
