/** A chip's rate is within this share of its rating. */
const RATING_ERROR: f64 = 0.2;
/** Its rate wanders by this share with the temperature. */
const DRIFT: f64 = 0.001;
/** The period is measured over one to two such spans, so that it follows the temperature. */
const SPAN_US: f64 = 20e6;

/** A reading's number, and when it was made, give or take `errorUs`. */
class Mark {
  number: f64 = 0;
  timeUs: f64 = 0;
  errorUs: f64 = 0;

  set(number: f64, timeUs: f64, errorUs: f64): void {
    this.number = number;
    this.timeUs = timeUs;
    this.errorUs = errorUs;
  }
}

/** Measures a chip's true period against the firmware's clock, and knows how well it has. */
@final
export class Oscillator {
  periodUs: f64 = 0;
  private ratedUs: f64 = 0;
  /** The share by which `periodUs` may be off. */
  private error: f64 = RATING_ERROR;
  /** What was known when the last gap broke the count. */
  private priorUs: f64 = 0;
  private priorError: f64 = RATING_ERROR;
  private number: f64 = 0;
  private older: Mark = new Mark();
  private newer: Mark = new Mark();

  /** The bounds of the true period. */
  get shortestUs(): f64 {
    return this.periodUs * (1 - this.error - DRIFT);
  }

  get longestUs(): f64 {
    return this.periodUs * (1 + this.error + DRIFT);
  }

  /** How many periods can be added up before the sum may be a period out. */
  get reach(): f64 {
    return 1 / (this.error + DRIFT);
  }

  /** All of a chip's rates come from one oscillator, so what was measured still holds. */
  retune(ratedUs: f64): void {
    this.periodUs = this.ratedUs > 0 ? (ratedUs * this.periodUs) / this.ratedUs : ratedUs;
    this.ratedUs = ratedUs;
  }

  count(readings: i32): void {
    this.number += readings;
  }

  /** As `mark`, where it is not known how many readings went before. */
  markGap(lowUs: f64, highUs: f64): void {
    this.priorUs = this.periodUs;
    this.priorError = min(this.error + DRIFT, RATING_ERROR);
    this.startFrom((lowUs + highUs) / 2, abs(highUs - lowUs) / 2);
  }

  /** The last reading counted was made between the two times. */
  mark(lowUs: f64, highUs: f64): void {
    const older = this.older;
    const newer = this.newer;
    const timeUs = (lowUs + highUs) / 2;
    const errorUs = abs(highUs - lowUs) / 2;
    const readings = this.number - older.number;
    // A much better mark is worth more than the few readings since the last.
    if (
      readings == 0 ||
      (errorUs < 0.6 * older.errorUs && readings * errorUs < 8 * older.errorUs)
    ) {
      this.startFrom(timeUs, errorUs);
      return;
    }
    this.adopt((timeUs - older.timeUs) / readings, (older.errorUs + errorUs) / readings);
    if (timeUs - newer.timeUs < SPAN_US || errorUs > 2 * newer.errorUs + this.periodUs) return;
    older.set(newer.number, newer.timeUs, newer.errorUs);
    newer.set(this.number, timeUs, errorUs);
  }

  private startFrom(timeUs: f64, errorUs: f64): void {
    this.older.set(this.number, timeUs, errorUs);
    this.newer.set(this.number, timeUs, errorUs);
  }

  /** Weighs a measurement against what was known, each by the inverse square of its error. */
  private adopt(measuredUs: f64, measuredErrorUs: f64): void {
    const measuredError = measuredErrorUs / this.periodUs;
    const priorSquare = this.priorError * this.priorError;
    const weight = priorSquare / (priorSquare + measuredError * measuredError);
    const error = weight * measuredError + (1 - weight) * this.priorError;
    // One slow read must not undo what many quick ones have shown.
    if (error > 2 * this.error + DRIFT) return;
    const offUs = weight * measuredUs + (1 - weight) * this.priorUs - this.ratedUs;
    this.periodUs = this.ratedUs + copysign(min(abs(offUs), RATING_ERROR * this.ratedUs), offUs);
    this.error = min(error, RATING_ERROR);
  }
}
