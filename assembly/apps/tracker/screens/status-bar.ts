// The bar along the top: the screen's title or what is wrong, the recorder, the fix and the battery.

import { Canvas, Icon, ICON_SIZE, Ink, now, seconds, Text } from "tickwork/assembly";
import { Health, Tracker } from "../model/tracker";
import { CardTask } from "../tasks/card";
import { WIDTH } from "./screen";
import { textTop } from "./widgets";

export const BAR_HEIGHT = 24;
const ICON_TOP = (BAR_HEIGHT - ICON_SIZE) / 2;
const EDGE = 6;
/** Several notices take turns. */
const TURN_US = seconds(2);
const NEWS_US = seconds(20);

export class StatusBar {
  private text: Text = new Text(8);
  private notices: StaticArray<string> = ["", "", "", "", "", ""];
  private noticeCount: i32 = 0;
  private newsUntilUs: i64 = now() + NEWS_US;

  constructor(
    private tracker: Tracker,
    private card: CardTask,
  ) {}

  paint(canvas: Canvas, title: string): void {
    const y = textTop(BAR_HEIGHT / 2);
    canvas.fillRectangle(0, 0, WIDTH, BAR_HEIGHT);
    canvas.ink = Ink.Clear;
    const news = this.tracker.news;
    this.gatherNotices();
    if (this.noticeCount == 0) {
      canvas.text(EDGE, y, news == "" ? title : news);
    } else {
      const turn = <i32>((this.tracker.elapsedUs / TURN_US) % this.noticeCount);
      canvas.icon(EDGE, ICON_TOP, Icon.Warning);
      canvas.text(EDGE + ICON_SIZE + 4, y, this.notices[turn]);
    }
    if (this.card.isRecording) canvas.icon(WIDTH - 90, ICON_TOP, Icon.Record);
    const fix = this.tracker.fix;
    const satellites = fix.isValid ? this.text.clear().integer(fix.satellites).toString() : "--";
    canvas.icon(WIDTH - 69, ICON_TOP, Icon.Satellite);
    canvas.text(WIDTH - 51, y, satellites);
    this.paintBattery(canvas, WIDTH - EDGE - 22);
    canvas.ink = Ink.Set;
  }

  private paintBattery(canvas: Canvas, x: i32): void {
    const percent = this.tracker.batteryPercent;
    canvas.rectangle(x, 6, 20, 12);
    canvas.fillRectangle(x + 20, 9, 2, 6);
    if (isNaN(percent)) canvas.line(x + 7, 11, x + 12, 11);
    else canvas.fillRectangle(x + 2, 8, <i32>ceil((16 * percent) / 100), 8);
  }

  private gatherNotices(): void {
    this.noticeCount = 0;
    if (this.card.repairedCount > 0 && now() < this.newsUntilUs) this.note("Track repaired");
    if (this.card.health == Health.Full) this.note("Card full");
    this.noteFailure(this.card.health, "No card", "Card failed");
    if (this.card.wasStopped) this.note("Recording ended");
    this.noteFailure(this.tracker.receiver, "No receiver", "GPS failed");
    this.noteFailure(this.tracker.imu, "No IMU", "IMU failed");
    if (this.noticeCount > 0 && this.tracker.news != "") this.note(this.tracker.news);
  }

  private noteFailure(health: Health, ifMissing: string, ifFailed: string): void {
    if (health == Health.Missing) this.note(ifMissing);
    if (health == Health.Failed) this.note(ifFailed);
  }

  private note(notice: string): void {
    this.notices[this.noticeCount++] = notice;
  }
}
