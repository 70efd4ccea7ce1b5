// The way so far, with north at the top, at whatever scale fits it.

import { Align, Canvas, Icon, Ink } from "tickwork/assembly";
import { RADIANS_PER_DEGREE } from "../model/angles";
import { Tracker } from "../model/tracker";
import { roundNumberUpTo } from "../model/units";
import { CardTask } from "../tasks/card";
import { FOOTER_TOP } from "./page";
import { RecordingPage } from "./recording-page";
import { WIDTH } from "./screen";
import { BAR_HEIGHT, StatusBar } from "./status-bar";
import { drawArrow, drawMessage, MARGIN, MIDDLE, textTop } from "./widgets";

const METRES_PER_DEGREE: f64 = 111_195;
const CENTRE_Y = 150;
/** The square that the track fits in. */
const SIDE: f64 = 186;
/** The closest view, which has room for the walker beyond the trail's last point. */
const SMALLEST_SIDE_M: f64 = 200;
const LONGEST_SCALE_BAR: f64 = 80;
const LEGEND_Y = FOOTER_TOP - 13;

export class MapScreen extends RecordingPage {
  private metresPerPixel: f64 = 1;
  /** How much shorter a degree of longitude is than one of latitude. */
  private narrowing: f64 = 1;
  private latitude: f64 = 0;
  private longitude: f64 = 0;

  constructor(tracker: Tracker, bar: StatusBar, card: CardTask) {
    super("map", "Map", tracker, bar, card);
  }

  protected paintBody(canvas: Canvas): void {
    if (this.tracker.trail.count == 0)
      return drawMessage(canvas, Icon.Map, "No track yet", "It starts with the first fix");
    this.fitTrail();
    canvas.clip(0, BAR_HEIGHT, WIDTH, FOOTER_TOP - BAR_HEIGHT);
    this.paintTrail(canvas);
    this.paintWalker(canvas);
    canvas.unclip();
    this.paintScale(canvas);
    drawArrow(canvas, WIDTH - MARGIN - 5, LEGEND_Y, 7, 0);
    canvas.text(WIDTH - MARGIN - 13, textTop(LEGEND_Y), "N", 1, Align.Right);
    if (!this.tracker.fix.isValid)
      canvas.text(MIDDLE, textTop(LEGEND_Y - 18), "No fix: position unknown", 1, Align.Center);
    if (!this.card.isRecording) return;
    const count = this.card.pointCount;
    const text = this.text.clear().integer(count);
    text.add(count == 1 ? " point recorded" : " points recorded");
    canvas.text(MIDDLE, textTop(BAR_HEIGHT + 10), text.toString(), 1, Align.Center);
  }

  private fitTrail(): void {
    const trail = this.tracker.trail;
    this.latitude = (trail.south + trail.north) / 2;
    this.longitude = (trail.west + trail.east) / 2;
    this.narrowing = Math.cos(this.latitude * RADIANS_PER_DEGREE);
    const spanDegrees = max(trail.north - trail.south, (trail.east - trail.west) * this.narrowing);
    this.metresPerPixel = max(spanDegrees * METRES_PER_DEGREE, SMALLEST_SIDE_M) / SIDE;
  }

  private pixels(degrees: f64): i32 {
    return <i32>nearest((degrees * METRES_PER_DEGREE) / this.metresPerPixel);
  }

  private x(longitude: f64): i32 {
    return MIDDLE + this.pixels((longitude - this.longitude) * this.narrowing);
  }

  private y(latitude: f64): i32 {
    return CENTRE_Y - this.pixels(latitude - this.latitude);
  }

  private paintTrail(canvas: Canvas): void {
    const trail = this.tracker.trail;
    let lastX = this.x(trail.longitudes[0]);
    let lastY = this.y(trail.latitudes[0]);
    canvas.circle(lastX, lastY, 4);
    for (let index = 1; index < trail.count; index++) {
      const x = this.x(trail.longitudes[index]);
      const y = this.y(trail.latitudes[index]);
      if (trail.followsGap[index]) canvas.fillCircle(x, y, 1);
      else canvas.line(lastX, lastY, x, y, 2);
      lastX = x;
      lastY = y;
    }
  }

  private paintWalker(canvas: Canvas): void {
    const tracker = this.tracker;
    const fix = tracker.fix;
    if (!fix.isValid) return;
    const x = this.x(tracker.trail.unwrap(fix.longitude));
    const y = this.y(fix.latitude);
    const degrees = tracker.odometer.speedMps > 0 ? fix.courseDegrees : tracker.headingDegrees;
    canvas.ink = Ink.Clear;
    canvas.fillCircle(x, y, 7);
    canvas.ink = Ink.Set;
    if (isNaN(degrees)) canvas.fillCircle(x, y, 4);
    else drawArrow(canvas, x, y, 9, degrees);
  }

  private paintScale(canvas: Canvas): void {
    const units = this.tracker.units;
    const limitM = LONGEST_SCALE_BAR * this.metresPerPixel;
    const isLong = limitM >= units.longM;
    const unitM = isLong ? units.longM : units.shortM;
    const count = roundNumberUpTo(limitM / unitM);
    const length = <i32>nearest((count * unitM) / this.metresPerPixel);
    canvas.fillRectangle(MARGIN, LEGEND_Y + 2, length, 2);
    canvas.fillRectangle(MARGIN, LEGEND_Y - 3, 1, 5);
    canvas.fillRectangle(MARGIN + length - 1, LEGEND_Y - 3, 1, 5);
    const text = this.text.clear().fixed(count, 0).add(" ");
    text.add(isLong ? units.longName : units.shortName);
    canvas.text(MARGIN + length + 6, textTop(LEGEND_Y), text.toString());
  }
}
