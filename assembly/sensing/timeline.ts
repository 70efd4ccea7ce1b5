/** A chip's oscillator is within a few percent of its rating. */
const MOST_RATE_ERROR = 0.1;
/** The period is measured over one to two such spans, so that it follows the temperature. */
const SPAN_US: f64 = 20e6;
/** A polled time is only known to a period, so the rating counts for this many readings. */
const RATING_WEIGHT: f64 = 4;

/** A reading's number, and about when it was made. */
class Fix {
  number: f64 = 0;
  timeUs: f64 = 0;
  isExact: bool = false;

  set(number: f64, timeUs: f64, isExact: bool): void {
    this.number = number;
    this.timeUs = timeUs;
    this.isExact = isExact;
  }
}

/**
 * Gives times to readings that have none. It measures the chip's true period against the
 * firmware's clock, and keeps each time within what the reads and the interrupt edges allow.
 */
@final
export class Timeline {
  periodUs: f64 = 0;
  /** Of the last batch: its first time, the step between its times, and the readings lost before. */
  firstUs: f64 = 0;
  stepUs: f64 = 0;
  lost: i32 = 0;
  /** The time of the newest reading. */
  lastUs: f64 = 0;
  private ratedUs: f64 = 0;
  private priorUs: f64 = 0;
  private lastNumber: f64 = 0;
  private lastReadUs: f64 = 0;
  private older: Fix = new Fix();
  private newer: Fix = new Fix();

  /** The chip has been configured, and holds nothing at `nowUs`. */
  restart(nowUs: f64, ratedUs: f64): void {
    // Its rates all come from one oscillator, so what was measured still holds.
    this.periodUs = this.ratedUs > 0 ? (ratedUs * this.periodUs) / this.ratedUs : ratedUs;
    this.ratedUs = ratedUs;
    this.lastReadUs = nowUs;
    this.lastUs = nowUs - this.periodUs / 2;
    this.measureFrom(this.lastUs, false);
  }

  /**
   * Places `count` readings, from a read that lasted from `startUs` to `endUs`. `edgeUs` is when the
   * first of them was made, or NaN. `mayHaveGap` says that some before them may be missing.
   */
  place(count: i32, startUs: f64, endUs: f64, edgeUs: f64, mayHaveGap: bool): void {
    const sinceUs = this.lastReadUs;
    this.lastReadUs = startUs;
    this.lost = 0;
    if (count == 0) return;
    // The newest was made before the read ended, and the one after it was not there when it began.
    const earliestUs = max(startUs - this.periodUs, sinceUs);
    const latestUs = max(endUs, earliestUs);
    const guessUs = (max(earliestUs, endUs - this.periodUs) + latestUs) / 2;
    const laterCount = <f64>(count - 1);
    const slackUs = this.periodUs * (0.25 + MOST_RATE_ERROR * laterCount);
    const impliedUs = edgeUs + laterCount * this.periodUs;
    const isPossible = impliedUs >= earliestUs - slackUs && impliedUs <= latestUs + slackUs;
    const hasEdge = isPossible && edgeUs > this.lastUs && edgeUs <= endUs;
    if (mayHaveGap) {
      const elapsed = ((hasEdge ? impliedUs : guessUs) - this.lastUs) / this.periodUs;
      this.lost = max(<i32>nearest(elapsed) - count, 0);
    }
    this.lastNumber += count + this.lost;
    if (this.lost > 0) this.measureFrom(hasEdge ? impliedUs : guessUs, hasEdge && count == 1);
    else if (hasEdge) this.measure(this.lastNumber - laterCount, edgeUs, true);
    else if (!this.older.isExact) this.measure(this.lastNumber, guessUs, false);
    const predictedUs = hasEdge
      ? edgeUs + laterCount * this.periodUs
      : this.lastUs + (count + this.lost) * this.periodUs;
    const floorUs = max(hasEdge && count == 1 ? edgeUs : earliestUs, this.lastUs + count);
    this.spread(count, max(min(predictedUs, latestUs), floorUs), hasEdge ? edgeUs : NaN);
  }

  private spread(count: i32, newestUs: f64, edgeUs: f64): void {
    if (edgeUs < newestUs && count > 1) this.stepUs = (newestUs - edgeUs) / (count - 1);
    else this.stepUs = (newestUs - this.lastUs) / (count + this.lost);
    this.firstUs = newestUs - (count - 1) * this.stepUs;
    this.lastUs = newestUs;
  }

  private measureFrom(timeUs: f64, isExact: bool): void {
    this.priorUs = this.periodUs;
    this.older.set(this.lastNumber, timeUs, isExact);
    this.newer.set(this.lastNumber, timeUs, isExact);
  }

  private measure(number: f64, timeUs: f64, isExact: bool): void {
    const older = this.older;
    const newer = this.newer;
    if (isExact && !older.isExact) {
      older.set(number, timeUs, true);
      newer.set(number, timeUs, true);
    }
    if (number <= older.number) return;
    const weight = isExact ? 0 : RATING_WEIGHT;
    const spanUs = timeUs - older.timeUs + weight * this.priorUs;
    const errorUs = spanUs / (number - older.number + weight) - this.ratedUs;
    this.periodUs =
      this.ratedUs + copysign(min(abs(errorUs), MOST_RATE_ERROR * this.ratedUs), errorUs);
    if (timeUs - newer.timeUs < SPAN_US) return;
    older.set(newer.number, newer.timeUs, newer.isExact);
    newer.set(number, timeUs, isExact);
  }
}
