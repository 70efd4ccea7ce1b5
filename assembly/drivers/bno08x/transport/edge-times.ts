import { Overflow, Ring } from "../../../base/ring";
import { EdgeListener } from "../../../hal/pin";
import { Tracks } from "../../../sensing/tracks";

export const NO_EDGE = i64.MIN_VALUE;
/** More than a USB serial adapter holds bytes back. */
const OLDEST_US: i64 = 40_000;
/** An edge this close to the last bytes may belong to a frame that is still on its way. */
const IN_FLIGHT_US: i64 = 2000;
/** If an edge is left over this many times in a row, it is a spare and not a frame in flight. */
const LEFTOVER_LIMIT = 32;

/** On a UART, INT falls just before each frame. Frames may come later, in bunches, or never. */
@final
export class EdgeTimes extends EdgeListener {
  /** The best guess at how many bytes of reports a lost frame held. */
  reportBytes: i32 = 1;
  private times: Ring = new Ring(<i32>sizeof<i64>(), 32, Overflow.RefuseNewest);
  private leftovers: i32 = 0;
  /** Edges up to this time cannot be matched to their frames. */
  private voidUntilUs: i64 = NO_EDGE;
  private hasOverflowed: bool = false;

  constructor(private tracks: Tracks) {
    super();
  }

  onEdge(high: bool, timeUs: i64): void {
    if (high || timeUs <= this.voidUntilUs) return;
    const slot = this.times.claimAddress();
    if (slot != 0) store<i64>(slot, timeUs);
    else this.hasOverflowed = true;
  }

  /** The edge of the next frame, whose bytes arrived at `arrivalUs`, or `NO_EDGE`. */
  take(arrivalUs: i64): i64 {
    // Old edges are of frames that were lost or held up. Which, nobody knows, so all are void, and
    // so are those that come while the frames held up may still be arriving.
    if (this.hasOverflowed || this.oldestUs < arrivalUs - OLDEST_US) {
      this.dropUpTo(arrivalUs - OLDEST_US);
      this.times.clear();
      this.hasOverflowed = false;
      this.voidUntilUs = arrivalUs + OLDEST_US;
    }
    const timeUs = this.oldestUs;
    if (timeUs > arrivalUs) return NO_EDGE;
    this.times.skip(1);
    return timeUs;
  }

  /** The edge stands for a frame that never came. */
  giveUp(edgeUs: i64): void {
    this.tracks.presumeLoss(this.reportBytes, edgeUs);
  }

  /** Once all bytes are read, so that one spare edge cannot shift every later time. */
  settle(arrivalUs: i64): void {
    this.leftovers = this.oldestUs <= arrivalUs ? this.leftovers + 1 : 0;
    this.dropUpTo(this.leftovers < LEFTOVER_LIMIT ? arrivalUs - IN_FLIGHT_US : arrivalUs);
  }

  private get oldestUs(): i64 {
    return this.times.length > 0 ? load<i64>(this.times.addressAt(0)) : i64.MAX_VALUE;
  }

  private dropUpTo(timeUs: i64): void {
    for (; this.oldestUs <= timeUs; this.times.skip(1)) this.giveUp(this.oldestUs);
  }
}
