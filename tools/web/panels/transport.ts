// Pauses and scrubs a recording or a capture.

import { byId, setShown, setText } from "../dom.js";
import type { Request, Update } from "../messages.js";

/** The slider's own unit, so that a key moves it by a useful step whatever the length. */
const STEPS = 1000;

export class Transport {
  private readonly button = byId("play", HTMLButtonElement);
  private readonly slider = byId("position", HTMLInputElement);
  private reel: Update["reel"] = null;
  /** While set, the slider is where the user has put it, and updates may be of an earlier wish. */
  private isScrubbed = false;

  constructor(send: (request: Request) => void) {
    const { slider } = this;
    slider.max = String(STEPS);
    this.button.addEventListener("click", () => {
      this.isScrubbed = false;
      send({ kind: "play", isPlaying: !this.reel?.isPlaying });
    });
    slider.addEventListener("input", () => {
      if (this.reel === null) return;
      const { startUs, endUs } = this.reel;
      this.isScrubbed = true;
      const timeUs = Math.ceil(startUs + ((endUs - startUs) * slider.valueAsNumber) / STEPS);
      send({ kind: "seek", timeUs });
    });
  }

  reset(): void {
    this.isScrubbed = false;
    setShown("transport", false);
  }

  show({ reel, timeUs }: Update): void {
    this.reel = reel;
    setShown("transport", reel !== null);
    if (reel === null) return;
    const { startUs, endUs, originUs, isPlaying } = reel;
    const secondsOf = (us: number) => ((us + originUs) / 1e6).toFixed(3);
    const text = `${secondsOf(timeUs)} of ${secondsOf(endUs)} s`;
    if (!this.isScrubbed)
      this.slider.valueAsNumber = (STEPS * (timeUs - startUs)) / (endUs - startUs || 1);
    this.slider.ariaValueText = text;
    setText(this.button, isPlaying ? "Pause" : "Play");
    setText(byId("position-text", HTMLElement), text);
  }
}
