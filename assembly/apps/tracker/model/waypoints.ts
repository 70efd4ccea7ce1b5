// The atlas holds the waypoints, however many. The tracker holds only the one that it looks at.

import {
  Atlas,
  bearingDegrees,
  distanceM,
  FOREVER,
  GpsFix,
  Mutex,
  print,
  Status,
  Waypoint,
} from "tickwork/assembly";
import { Tracker } from "./tracker";

const LONGEST_NAME = 200;

/** Looks waypoints up, as seen from the present position. Each task needs its own. */
export class WaypointFinder {
  /** NaN without a fix. */
  distanceM: f64 = NaN;
  bearingDegrees: f64 = NaN;
  private waypoint: Waypoint = new Waypoint(LONGEST_NAME);

  constructor(
    private atlas: Atlas | null,
    private fix: GpsFix,
  ) {}

  get count(): i32 {
    const atlas = this.atlas;
    return atlas ? max(atlas.waypointCount(), 0) : 0;
  }

  get name(): string {
    const name = this.waypoint.name;
    return name.length > 0 ? name.toString() : "(no name)";
  }

  find(index: i32): void {
    const atlas = this.atlas;
    const from = this.fix;
    const to = this.waypoint;
    this.distanceM = this.bearingDegrees = NaN;
    if (!atlas || atlas.waypoint(index, to) != Status.Ok) {
      to.name.clear().add("(unreadable)");
    } else if (from.isValid) {
      this.distanceM = distanceM(from.latitude, from.longitude, to.latitude, to.longitude);
      this.bearingDegrees = bearingDegrees(
        from.latitude,
        from.longitude,
        to.latitude,
        to.longitude,
      );
    }
  }
}

/** The waypoint that the user has chosen, which stays the same one when the list changes. For any task. */
export class Choice {
  private index: i32 = 0;
  private isMade: bool = false;
  private chosen: Waypoint = new Waypoint(LONGEST_NAME);
  private other: Waypoint = new Waypoint(LONGEST_NAME);
  private mutex: Mutex = new Mutex();

  constructor(
    private tracker: Tracker,
    private atlas: Atlas | null,
  ) {}

  choose(index: i32): void {
    const atlas = this.atlas;
    this.mutex.lock(FOREVER);
    this.isMade = atlas != null && atlas.waypoint(index, this.chosen) == Status.Ok;
    this.index = index;
    this.mutex.unlock();
  }

  /** Its place in the list as that is now, or -1 if there is none. Says so if it has just gone. */
  locate(): i32 {
    const atlas = this.atlas;
    this.mutex.lock(FOREVER);
    if (atlas && this.isMade && !this.isAt(atlas, this.index)) this.search(atlas);
    const index = this.isMade ? this.index : -1;
    this.mutex.unlock();
    return index;
  }

  private search(atlas: Atlas): void {
    for (this.index = 0; this.index < atlas.waypointCount(); this.index++) {
      if (this.isAt(atlas, this.index)) return;
    }
    this.isMade = false;
    this.tracker.announce("Waypoint gone");
    print("the chosen waypoint is no longer in the list");
  }

  private isAt(atlas: Atlas, index: i32): bool {
    const chosen = this.chosen;
    const other = this.other;
    return (
      atlas.waypoint(index, other) == Status.Ok &&
      other.latitude == chosen.latitude &&
      other.longitude == chosen.longitude &&
      other.name.toString() == chosen.name.toString()
    );
  }
}
