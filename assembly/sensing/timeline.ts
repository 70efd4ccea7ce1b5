import { Oscillator } from "./oscillator";

/** A time that may be further than this from the truth is marked. */
const MOST_ERROR_PERIODS: f64 = 2;
/** How late an edge is taken to be at most. A later one disagrees with the reads, and is ignored. */
const EDGE_ERROR_PERIODS: f64 = 0.25;

/**
 * Gives times to readings that have none, and says when they are uncertain.
 *
 * Three things bound a reading's time: the reading before it, the edge that announced it, and the
 * moments at which the FIFO was counted. A count proves that its readings had been made. It also
 * suggests that the newest is recent, but that is no proof, since the chip may have stopped.
 */
@final
export class Timeline {
  readonly oscillator: Oscillator = new Oscillator();
  /** Of the last batch: its first time, the step between its times, and the readings lost before. */
  firstUs: f64 = 0;
  stepUs: f64 = 0;
  lost: i32 = 0;
  /** Whether each of its times is sure to be within two periods of the truth. */
  isSure: bool = false;
  /** The time given to the newest reading, and the bounds of its true time. */
  lastUs: f64 = -Infinity;
  private lowUs: f64 = 0;
  private highUs: f64 = 0;
  /** The time meant for the newest reading of the batch in hand. */
  private newestUs: f64 = 0;
  /** The next reading was made after this. */
  private notBeforeUs: f64 = 0;
  /** If readings were left in the FIFO, the next edge is not that of the next reading. */
  private wasEmptied: bool = false;
  /** Whether the last batch left it open how many readings are missing. */
  private isUnsettled: bool = false;

  get periodUs(): f64 {
    return this.oscillator.periodUs;
  }

  /** The chip has been configured, and then held `waiting` readings between the two times. */
  restart(fromUs: f64, ratedUs: f64, toUs: f64 = fromUs, waiting: i32 = 0): void {
    const oscillator = this.oscillator;
    oscillator.retune(ratedUs);
    this.noteCount(fromUs, waiting);
    this.lowUs = this.notBeforeUs - oscillator.longestUs;
    this.highUs = toUs - waiting * oscillator.shortestUs;
    this.lastUs = max(this.lastUs, fromUs - (waiting + 0.5) * this.periodUs);
    this.isUnsettled = false;
    oscillator.markGap(this.lowUs, this.highUs);
  }

  /**
   * Places `count` readings from a FIFO, which was counted between `fromUs` and `toUs` and then held
   * `waiting` more. `edgeUs` is the first edge since the count before, or NaN.
   */
  place(
    count: i32,
    fromUs: f64,
    toUs: f64,
    edgeUs: f64,
    hasOverflowed: bool,
    waiting: i32 = 0,
  ): void {
    const shortestUs = this.oscillator.shortestUs;
    const longestUs = this.oscillator.longestUs;
    const slackUs = EDGE_ERROR_PERIODS * this.periodUs;
    const later = <f64>(count - 1);
    const recentUs = fromUs - (waiting + 1) * longestUs;
    const latestUs = toUs - waiting * shortestUs;
    const hasGap = hasOverflowed || this.isUnsettled || this.highUs + longestUs < this.notBeforeUs;
    // The bounds of the first reading.
    let lowUs = max(this.notBeforeUs, this.lowUs + shortestUs);
    let highUs = min(latestUs - later * shortestUs, hasGap ? Infinity : this.highUs + longestUs);
    const hasEdge = this.wasEmptied && edgeUs > this.notBeforeUs && edgeUs <= highUs + slackUs;
    this.noteCount(fromUs, waiting);
    if (count == 0) return;
    if (hasEdge) lowUs = max(edgeUs - slackUs, min(lowUs, edgeUs));
    if (hasOverflowed || (hasGap && !hasEdge)) {
      this.placeByCount(count, lowUs + later * shortestUs, recentUs, latestUs);
      return;
    }
    if (hasEdge) highUs = edgeUs;
    const firstUs = hasEdge ? edgeUs : this.lastUs + this.periodUs;
    this.lost = hasGap ? this.missingBefore(firstUs) : 0;
    if (hasEdge) this.measure(1, hasGap, edgeUs - slackUs, edgeUs + slackUs);
    this.follow(count, firstUs, lowUs, highUs, recentUs, latestUs);
    if (hasEdge) this.oscillator.count(count - 1);
    else if (this.isUnsettled) this.oscillator.count(count);
    else this.measure(count, false, max(recentUs, lowUs + later * shortestUs), latestUs);
    this.spread(count, edgeUs, hasEdge);
    const errorUs = max(this.firstUs - lowUs, highUs - this.firstUs);
    this.isSure = this.isSure && this.isTolerable(errorUs);
  }

  /**
   * Places what a chip with no FIFO held during a read from `fromUs` to `toUs`: one new reading, or
   * none. `edgeUs` is the last edge before the read, or NaN.
   */
  placeLatest(count: i32, fromUs: f64, toUs: f64, edgeUs: f64): void {
    const periodUs = this.periodUs;
    const nextUs = this.highUs + this.oscillator.longestUs;
    const lowUs = isNaN(edgeUs) ? this.notBeforeUs : edgeUs - EDGE_ERROR_PERIODS * periodUs;
    const recentUs = max(fromUs - this.oscillator.longestUs, isNaN(edgeUs) ? lowUs : edgeUs);
    this.noteCount(fromUs, 0);
    if (count == 0) return;
    const hasEdge = recentUs == edgeUs && edgeUs <= toUs;
    const hasGap = recentUs > nextUs + (hasEdge ? periodUs / 2 : 0);
    if (hasGap && !hasEdge) {
      this.placeByCount(1, lowUs, recentUs, toUs);
      return;
    }
    const timeUs = hasEdge ? edgeUs : min(max(this.lastUs + periodUs, recentUs), toUs);
    this.lost = hasGap ? this.missingBefore(timeUs) : 0;
    this.lowUs = hasEdge ? lowUs : recentUs;
    this.highUs = hasEdge ? edgeUs + (edgeUs - lowUs) : min(nextUs, toUs);
    this.measure(1, hasGap, this.lowUs, hasEdge ? this.highUs : toUs);
    this.firstUs = this.lastUs = max(timeUs, this.lastUs + 1);
    // A newer reading may have taken its place during the read.
    this.isSure = this.isTolerable(max(this.lastUs - lowUs, toUs - this.lastUs));
  }

  private noteCount(fromUs: f64, waiting: i32): void {
    this.notBeforeUs = fromUs - waiting * this.oscillator.longestUs;
    this.wasEmptied = waiting == 0;
    this.lost = 0;
  }

  /** For a batch whose first reading is placed: finds the bounds of its newest, and a time. */
  private follow(
    count: i32,
    firstUs: f64,
    firstLowUs: f64,
    firstHighUs: f64,
    recentUs: f64,
    latestUs: f64,
  ): void {
    const later = <f64>(count - 1);
    const lowUs = firstLowUs + later * this.oscillator.shortestUs;
    const highUs = firstHighUs + later * this.oscillator.longestUs;
    // Too few for the time: the chip has stopped, or lost some unawares. The next batch will tell.
    this.isUnsettled = highUs < recentUs;
    this.highUs = min(highUs, latestUs);
    this.lowUs = min(this.isUnsettled ? lowUs : max(lowUs, recentUs), this.highUs);
    this.newestUs = min(max(firstUs + later * this.periodUs, this.lowUs), this.highUs);
    const aheadUs = (this.isUnsettled ? latestUs : this.highUs) - this.newestUs;
    this.isSure = this.isTolerable(max(abs(this.newestUs - lowUs), aheadUs));
  }

  /** For a batch after a gap, of which only the count tells the time. */
  private placeByCount(count: i32, provenUs: f64, recentUs: f64, latestUs: f64): void {
    this.highUs = latestUs;
    this.lowUs = min(max(provenUs, recentUs), latestUs);
    const halfWidthUs = (latestUs - this.lowUs) / 2;
    // Where the count took long, an early guess leaves the next batch to add what is missing.
    this.isUnsettled = halfWidthUs > this.periodUs;
    this.newestUs = this.lowUs + min(halfWidthUs, this.periodUs);
    this.lost = this.missingBefore(this.newestUs - (count - 1) * this.periodUs);
    this.measure(count, true, this.lowUs, latestUs);
    this.spread(count, NaN, false);
    const spreadUs = (count - 1) * (this.oscillator.longestUs - this.periodUs);
    const errorUs = max(abs(this.lastUs - provenUs), latestUs - this.lastUs);
    this.isSure = this.isTolerable(errorUs + spreadUs);
  }

  private missingBefore(timeUs: f64): i32 {
    return <i32>min(max(nearest((timeUs - this.lastUs) / this.periodUs) - 1, 0), 1e9);
  }

  /** The reading `count` after the last one was made between the two times. */
  private measure(count: i32, hasGap: bool, lowUs: f64, highUs: f64): void {
    this.oscillator.count(count);
    if (hasGap) this.oscillator.markGap(lowUs, highUs);
    else this.oscillator.mark(lowUs, highUs);
  }

  /** Times never step back, even where the batch before was dated too late. */
  private spread(count: i32, edgeUs: f64, hasEdge: bool): void {
    const newestUs = max(this.newestUs, this.lastUs + count);
    if (hasEdge && count > 1 && edgeUs > this.lastUs && edgeUs < newestUs)
      this.stepUs = (newestUs - edgeUs) / (count - 1);
    else
      this.stepUs = min((newestUs - this.lastUs) / (count + this.lost), this.oscillator.longestUs);
    this.firstUs = newestUs - (count - 1) * this.stepUs;
    this.lastUs = newestUs;
  }

  private isTolerable(errorUs: f64): bool {
    return errorUs <= MOST_ERROR_PERIODS * this.oscillator.shortestUs;
  }
}
