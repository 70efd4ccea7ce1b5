// The waypoints, a page at a time, and the way to the one that is chosen.

import { Align, Canvas, Icon, Ink, ms, now, seconds } from "tickwork/assembly";
import { Tracker } from "../model/tracker";
import { Choice, WaypointFinder } from "../model/waypoints";
import { paintGuide, turnTowards } from "./guide";
import { FOOTER_TOP, Page } from "./page";
import { Key, WIDTH } from "./screen";
import { BAR_HEIGHT, StatusBar } from "./status-bar";
import { drawArrow, drawMessage, drawScrolling, MARGIN, MIDDLE, shorten, textTop } from "./widgets";

export const WAYPOINTS_PER_PAGE = 8;
const ROW_HEIGHT = 29;
const NAME_LEFT = 32;
const SCROLLING_PERIOD_US = ms(100);

enum Depth {
  /** Up and down lead to other screens. */
  Closed,
  List,
  Guide,
}

export class WaypointsScreen extends Page {
  private depth: Depth = Depth.Closed;
  /** When the chosen name came into view, from where a long one scrolls. */
  private shownSinceUs: i64 = 0;

  constructor(
    tracker: Tracker,
    bar: StatusBar,
    private finder: WaypointFinder,
    private choice: Choice,
  ) {
    super("waypoints", "Waypoints", tracker, bar);
    this.followsHeading = true;
  }

  /** The place in the list of the waypoint that the arrow leads to, or -1. */
  get target(): i32 {
    const chosen = this.follow();
    return this.depth == Depth.Guide ? chosen : -1;
  }

  guideTo(index: i32): void {
    this.choose(index);
    this.depth = Depth.Guide;
  }

  enter(): void {
    this.depth = Depth.Closed;
  }

  press(key: Key): bool {
    const count = this.finder.count;
    const chosen = this.follow();
    if (count == 0 || (this.depth == Depth.Closed && key != Key.Select)) return false;
    const step = key == Key.Up ? count - 1 : key == Key.Down ? 1 : 0;
    this.choose((chosen + step) % count);
    if (key == Key.Select) this.depth = min(this.depth + 1, Depth.Guide);
    if (key == Key.Back) this.depth--;
    return true;
  }

  hold(key: Key): void {
    const chosen = this.follow();
    if (this.depth != Depth.List) return;
    if (key == Key.Up) this.choose(max(chosen - WAYPOINTS_PER_PAGE, 0));
    if (key == Key.Down) this.choose(min(chosen + WAYPOINTS_PER_PAGE, this.finder.count - 1));
  }

  protected isOpen(): bool {
    return this.depth != Depth.Closed;
  }

  protected selectHint(): string {
    if (this.finder.count == 0 || this.depth == Depth.Guide) return "";
    return this.isOpen() ? "Go to" : "Choose";
  }

  protected paintBody(canvas: Canvas): void {
    const count = this.finder.count;
    const chosen = this.follow();
    this.periodUs = seconds(1);
    if (count == 0) return drawMessage(canvas, Icon.Flag, "No waypoints", "Load a GPX file");
    if (this.depth == Depth.Guide) {
      this.finder.find(chosen);
      if (paintGuide(canvas, this.tracker, this.finder, this.text, now() - this.shownSinceUs))
        this.periodUs = SCROLLING_PERIOD_US;
      return;
    }
    const page = chosen / WAYPOINTS_PER_PAGE;
    const first = page * WAYPOINTS_PER_PAGE;
    for (let row = 0; row < min(count - first, WAYPOINTS_PER_PAGE); row++) {
      const isChosen = this.isOpen() && first + row == chosen;
      this.paintRow(canvas, first + row, BAR_HEIGHT + 3 + row * ROW_HEIGHT, isChosen);
    }
    const text = this.text.clear().add("Page ");
    text.integer(page + 1).add(" of ");
    text.integer((count - 1) / WAYPOINTS_PER_PAGE + 1);
    canvas.text(MIDDLE, textTop(FOOTER_TOP - 11), text.toString(), 1, Align.Center);
  }

  private choose(index: i32): void {
    this.choice.choose(index);
    this.shownSinceUs = now();
  }

  /** The chosen waypoint's place. If it has gone, the list closes and is at its start. */
  private follow(): i32 {
    const index = this.choice.locate();
    if (index < 0) this.depth = Depth.Closed;
    return max(index, 0);
  }

  private paintRow(canvas: Canvas, index: i32, top: i32, isChosen: bool): void {
    const finder = this.finder;
    const y = top + ROW_HEIGHT / 2;
    finder.find(index);
    if (isChosen) {
      canvas.fillRoundedRectangle(3, top, WIDTH - 6, ROW_HEIGHT, 5);
      canvas.ink = Ink.Clear;
    }
    if (isNaN(finder.distanceM)) canvas.icon(MARGIN + 1, y - 8, Icon.Flag);
    else drawArrow(canvas, MARGIN + 9, y, 9, turnTowards(this.tracker, finder.bearingDegrees));

    const distance = this.tracker.units.addDistance(this.text.clear(), finder.distanceM).toString();
    const room = WIDTH - 2 * MARGIN - NAME_LEFT - canvas.textWidth(distance, 1);
    canvas.text(WIDTH - MARGIN, textTop(y), distance, 1, Align.Right);
    if (isChosen && canvas.textWidth(finder.name) > room) {
      drawScrolling(canvas, NAME_LEFT, textTop(y), room, finder.name, now() - this.shownSinceUs);
      this.periodUs = SCROLLING_PERIOD_US;
    } else {
      canvas.text(NAME_LEFT, textTop(y), shorten(canvas, finder.name, room, this.text));
    }
    canvas.ink = Ink.Set;
  }
}
