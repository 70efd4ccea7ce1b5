// A large arrow to one waypoint.

import { Align, Canvas, Icon, ICON_SIZE, Text } from "tickwork/assembly";
import { pointName, wholeDegrees } from "../model/angles";
import { Tracker } from "../model/tracker";
import { WaypointFinder } from "../model/waypoints";
import { WIDTH } from "./screen";
import { drawArrow, drawFigure, drawScrolling, MARGIN, MIDDLE, textTop } from "./widgets";

const CENTRE_Y = 137;
const RADIUS = 70;
const ROOM = WIDTH - 2 * MARGIN;
/** Nearer than this, the receiver's error decides the direction. */
const ARRIVED_M: f64 = 8;

/** The angle on the screen of a true bearing. Without a compass, north is at the top. */
export function turnTowards(tracker: Tracker, bearingDegrees: f64): f64 {
  const heading = tracker.headingDegrees;
  if (isNaN(heading)) return bearingDegrees;
  return tracker.pose.isFaceDown ? heading - bearingDegrees : bearingDegrees - heading;
}

/** `finder` has found the waypoint, which has been shown for `shownUs`. Returns whether its name scrolls. */
export function paintGuide(
  canvas: Canvas,
  tracker: Tracker,
  finder: WaypointFinder,
  text: Text,
  shownUs: i64,
): bool {
  const scale = canvas.textWidth(finder.name, 2) <= ROOM ? 2 : 1;
  const scrolls = canvas.textWidth(finder.name, scale) > ROOM;
  if (scrolls) drawScrolling(canvas, MARGIN, textTop(45), ROOM, finder.name, shownUs);
  else canvas.text(MIDDLE, textTop(45, scale), finder.name, scale, Align.Center);

  const hasFix = !isNaN(finder.distanceM);
  const hasArrived = finder.distanceM < ARRIVED_M;
  canvas.circle(MIDDLE, CENTRE_Y, RADIUS);
  if (hasFix && !hasArrived) {
    drawArrow(canvas, MIDDLE, CENTRE_Y, RADIUS - 10, turnTowards(tracker, finder.bearingDegrees));
  } else {
    const icon = hasArrived ? Icon.Flag : Icon.Satellite;
    canvas.icon(MIDDLE - 2 * ICON_SIZE, CENTRE_Y - 2 * ICON_SIZE, icon, 4);
  }

  const unit = tracker.units.distance(text.clear(), finder.distanceM);
  drawFigure(canvas, MIDDLE, 235, ROOM, text.toString(), unit, 3);
  if (!hasFix) text.clear().add("Waiting for a fix");
  else if (hasArrived) text.clear().add("You have arrived");
  else describeBearing(tracker, finder.bearingDegrees, text.clear());
  canvas.text(MIDDLE, textTop(267), text.toString(), 1, Align.Center);
  return scrolls;
}

function describeBearing(tracker: Tracker, bearingDegrees: f64, text: Text): void {
  const degrees = tracker.shown(bearingDegrees);
  const isMagnetic = tracker.knowsTrueNorth && !tracker.showsTrueNorth;
  text.add("Bearing ").integer(wholeDegrees(degrees)).add("° ").add(pointName(degrees));
  if (isNaN(tracker.headingDegrees)) text.add(isMagnetic ? " mag., north is up" : ", north is up");
  else if (isMagnetic) text.add(", magnetic");
}
