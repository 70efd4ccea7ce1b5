// All that the tracker knows. Tasks write it and screens read it.

import { distanceM, EventGroup, GpsFix, now, seconds } from "tickwork/assembly";
import { fullTurn } from "./angles";
import { Odometer } from "./odometer";
import { Options } from "./options";
import { Pose } from "./pose";
import { Trail } from "./trail";
import { IMPERIAL, METRIC, Units } from "./units";

export enum Health {
  /** The board has no such part. */
  Missing,
  Starting,
  Working,
  Failed,
  Full,
}

const HEALTH_NAMES: StaticArray<string> = ["missing", "starting", "working", "failed", "full"];

export function healthName(health: Health): string {
  return HEALTH_NAMES[health];
}

/** The flags of `Tracker.changes`. */
export enum Change {
  /** Whatever is on the screen should be drawn again. */
  Screen = 1,
  /** The compass has turned. */
  Heading = 2,
  /** The tracker has fallen asleep or woken. */
  Power = 4,
}

const NEWS_US = seconds(8);

export class Tracker {
  readonly changes: EventGroup = new EventGroup();
  readonly options: Options = new Options();
  isAwake: bool = true;

  imu: Health = Health.Missing;
  readonly pose: Pose = new Pose();
  /** From 0 (unreliable) to 3 (high). */
  accuracy: i32 = 0;
  steps: i32 = 0;

  receiver: Health = Health.Missing;
  readonly fix: GpsFix = new GpsFix();
  /** East of true north. NaN until there has been a fix. */
  declinationDegrees: f64 = NaN;
  readonly odometer: Odometer<GpsFix> = new Odometer<GpsFix>(distanceM);
  readonly trail: Trail = new Trail();

  /** NaN if it cannot be measured. */
  batteryPercent: f64 = NaN;
  private startUs: i64 = now();
  private lastNews: string = "";
  private newsEndsUs: i64 = i64.MIN_VALUE;

  /** What has just happened, or nothing. */
  get news(): string {
    return now() < this.newsEndsUs ? this.lastNews : "";
  }

  get units(): Units {
    return this.options.imperial.value ? IMPERIAL : METRIC;
  }

  get elapsedUs(): i64 {
    return now() - this.startUs;
  }

  get knowsTrueNorth(): bool {
    return !isNaN(this.declinationDegrees);
  }

  /** From true north, if that is known. NaN without a compass. */
  get headingDegrees(): f64 {
    return fullTurn(this.pose.headingDegrees + (this.knowsTrueNorth ? this.declinationDegrees : 0));
  }

  get showsTrueNorth(): bool {
    return this.knowsTrueNorth && !this.options.magnetic.value;
  }

  /** A true direction, from the north that the user has chosen. */
  shown(degrees: f64): f64 {
    const isTurned = this.knowsTrueNorth && !this.showsTrueNorth;
    return fullTurn(isTurned ? degrees - this.declinationDegrees : degrees);
  }

  /** Has the status bar say this for a while. */
  announce(news: string): void {
    this.lastNews = news;
    this.newsEndsUs = now() + NEWS_US;
    this.changes.set(Change.Screen);
  }

  resetTotals(): void {
    this.startUs = now();
    this.steps = 0;
    this.odometer.reset();
    this.trail.clear();
  }
}
