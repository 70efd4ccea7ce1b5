// The attitude above, and below it a choice of whatever else the sensors have sent.

import { type ChannelName, CHANNELS, NO_ATTITUDE } from "../channels.js";
import { byId } from "../dom.js";
import type { Mark, Update } from "../messages.js";
import { History, Plot, type View, WINDOW_US } from "./plot.js";

const FIRST_CHOICE = "turnRate";

export class PlotsPanel {
  private readonly choice = byId("channel", HTMLSelectElement);
  private readonly frame = byId("frame", HTMLSelectElement);
  private readonly upper = new Plot(byId("upper-plot", HTMLElement));
  private readonly lower = new Plot(byId("lower-plot", HTMLElement));
  private readonly histories = new Map<string, History>();
  private attitude = new History(NO_ATTITUDE);
  private view: Omit<View, "isNorthEastDown"> | undefined;
  /** The user's own, which outlasts a restart. */
  private chosen: string | undefined;

  constructor() {
    this.choice.addEventListener("change", () => ((this.chosen = this.choice.value), this.draw()));
    this.frame.addEventListener("change", () => this.draw());
  }

  reset(): void {
    this.attitude = new History(NO_ATTITUDE);
    if (this.view) this.view.marks = [];
    this.histories.clear();
    this.choice.replaceChildren();
    this.historyOf(FIRST_CHOICE);
  }

  /** The window is filled from the left, and is no longer than a file that is played. */
  add({ readings, timeUs: nowUs, reel }: Update, marks: Mark[]): void {
    for (const reading of readings) this.historyOf(reading.channel)?.add(reading);
    const lengthUs = Math.min(reel ? reel.endUs - reel.startUs : Infinity, WINDOW_US);
    const startUs = Math.max(nowUs - lengthUs, reel?.startUs ?? 0);
    this.view = { startUs, endUs: startUs + lengthUs, nowUs, originUs: reel?.originUs ?? 0, marks };
    const histories = [...this.histories.values()];
    for (const history of histories) history.forgetBefore(startUs);
    // Of several attitudes, one is followed until it falls silent.
    if (this.attitude.latestAt(nowUs)) return;
    const attitudes = histories.filter(({ channel }) => channel.angles);
    const hasNone = this.attitude.channel === NO_ATTITUDE;
    this.attitude =
      attitudes.find((history) => hasNone || history.latestAt(nowUs)) ?? this.attitude;
  }

  draw(): void {
    if (this.view === undefined) return;
    const view = { ...this.view, isNorthEastDown: this.frame.value === "ned" };
    const lower = this.histories.get(this.choice.value);
    this.frame.disabled = this.attitude.channel.angles === "own";
    this.upper.draw(this.attitude, view);
    if (lower) this.lower.draw(lower, view);
  }

  private historyOf(name: ChannelName): History | undefined {
    const channel = CHANNELS[name];
    if (channel && !this.histories.has(name)) {
      this.histories.set(name, new History(channel));
      this.choice.add(new Option(channel.title, name));
      // A sensor's own vector says more than a rate that is worked out from the attitude.
      const isBetter = channel.labels[0] === "x" && this.choice.value === FIRST_CHOICE;
      if (this.chosen === undefined ? isBetter : name === this.chosen) this.choice.value = name;
    }
    return this.histories.get(name);
  }
}
