import { WideVector } from "../wide";
import { RestDetector } from "./rest-detector";

/** For this long, gravity has to stay put while the gyroscope says that it moves. */
const PROOF_SECONDS: f64 = 1;
/** The share of the claimed turn that gravity may seem to make. */
const MOST_TURN_SHARE: f64 = 0.1;

/**
 * Finds a bias beyond the limit of the usual estimate, as a cheap gyroscope has. A steady rate about
 * a level axis that does not move gravity can only be bias. One about the vertical may be a real
 * turn, so it is only noted. The search ends once the gyroscope has been seen to read about zero,
 * since after that a steady rate is a vehicle's long bend.
 */
@final
export class LargeBias {
  readonly bias: WideVector = new WideVector();
  /** The steady rate about the vertical that was last seen during the search, or 0. */
  verticalRate: f64 = 0;
  isSettled: bool = false;
  private limit: f64 = 0;
  private watchedSeconds: f64 = 0;
  private readonly firstUp: WideVector = new WideVector();
  private readonly up: WideVector = new WideVector();
  private readonly level: WideVector = new WideVector();

  reset(limit: f64): void {
    this.limit = limit;
    this.bias.set(0, 0, 0);
    this.verticalRate = this.watchedSeconds = 0;
    this.isSettled = limit == 0;
  }

  /** `rest` has seen rates without `bias`. Returns whether `bias` has changed. */
  step(rest: RestDetector, seconds: f64): bool {
    if (rest.hasNoRate) {
      this.isSettled = true;
      this.verticalRate = 0;
    }
    if (this.isSettled || !rest.isSteady) {
      this.watchedSeconds = 0;
      return false;
    }
    const up = this.up.copy(rest.meanAcceleration);
    up.scale(1 / sqrt(up.squaredLength()));
    const watchedSeconds = this.watchedSeconds;
    if (watchedSeconds == 0) this.firstUp.copy(up);
    this.watchedSeconds = watchedSeconds < PROOF_SECONDS ? watchedSeconds + seconds : 0;
    if (watchedSeconds < PROOF_SECONDS) return false;
    const verticalRate = rest.meanRate.dot(up);
    const level = this.level.copy(rest.meanRate).addScaled(up, -verticalRate);
    const levelRate = sqrt(level.squaredLength());
    const turnRate = sqrt(up.squaredDistanceTo(this.firstUp)) / watchedSeconds;
    if (!(turnRate <= MOST_TURN_SHARE * max(levelRate, this.limit))) return false;
    this.verticalRate = abs(verticalRate) > this.limit ? verticalRate : 0;
    if (levelRate <= this.limit / 2) return false;
    // A slow turn about the vertical passes for bias, as it does in any rest.
    this.bias.addScaled(this.verticalRate == 0 ? rest.meanRate : level, 1);
    return true;
  }
}
