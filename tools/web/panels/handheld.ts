// The board's display, and the tracker's buttons by pointer and by key.

import type { DisplayFrame } from "../../../host/browser/index.js";
import { byId, themed } from "../dom.js";
import { holdWhilePressed } from "./pressing.js";

type ButtonName = "up" | "down" | "select" | "back";

/** Enlarged sharply by this much and then shrunk smoothly, pixels look even at any size. */
const SCALE = 3;
const LARGEST_ENLARGED_PIXELS = 2048;

const KEYS: Record<string, ButtonName> = {
  ArrowUp: "up",
  ArrowDown: "down",
  Enter: "select",
  Escape: "back",
  Backspace: "back",
};

/** A colour written `#rrggbb`, as the word that it is in `ImageData`. */
function pixelOf(colour: string): number {
  const value = parseInt(colour.slice(1), 16);
  const bytes = Uint8Array.of(value >> 16, value >> 8, value, 255);
  return new Uint32Array(bytes.buffer)[0] ?? 0;
}

export class Handheld {
  /** The screen, one pixel for one. */
  readonly picture = document.createElement("canvas");
  private readonly frame = byId("handheld", HTMLElement);
  private readonly screen = byId("screen", HTMLCanvasElement);
  private readonly keypad = byId("keypad", HTMLElement);
  private readonly ink = pixelOf(themed("ink"));
  private readonly paper = pixelOf(themed("paper"));
  private image = new ImageData(1, 1);
  /** What each key or pointer is holding down. */
  private readonly held = new Map<string | number, ButtonName>();

  constructor(private readonly onButton: (pin: string, isDown: boolean) => void) {
    this.clear();
    for (const name of new Set(Object.values(KEYS))) this.wire(name);
    addEventListener("keydown", (event) => this.keyDown(event));
    // If a click left the focus on its button, Enter would repeat that and not select.
    addEventListener("click", ({ target, detail }) => {
      const isButton = target instanceof HTMLButtonElement;
      if (detail > 0 && isButton && this.hasKeys) this.takeFocus();
    });
    addEventListener("keyup", ({ key }) => this.release(key));
    addEventListener("blur", () => [...this.held.keys()].forEach((by) => this.release(by)));
  }

  clear(): void {
    this.show({ width: 1, height: 1, strideBytes: 1, pixels: new Uint8Array(1) });
  }

  show({ width, height, strideBytes, pixels }: DisplayFrame): void {
    const { picture, screen } = this;
    if (picture.width !== width || picture.height !== height) {
      const scale = Math.max(width, height) * SCALE > LARGEST_ENLARGED_PIXELS ? 1 : SCALE;
      this.image = new ImageData(width, height);
      Object.assign(picture, { width, height });
      screen.style.aspectRatio = width > 1 ? `${width} / ${height}` : "";
      Object.assign(screen, { width: width * scale, height: height * scale });
    }
    const words = new Uint32Array(this.image.data.buffer);
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const isSet = ((pixels[y * strideBytes + (x >> 3)] ?? 0) >> (x & 7)) & 1;
        words[y * width + x] = isSet ? this.ink : this.paper;
      }
    }
    picture.getContext("2d")?.putImageData(this.image, 0, 0);
    const context = screen.getContext("2d");
    if (context === null) return;
    context.imageSmoothingEnabled = false;
    context.drawImage(picture, 0, 0, screen.width, screen.height);
  }

  private get hasKeys(): boolean {
    return !this.keypad.hidden && !this.frame.hidden;
  }

  private takeFocus(): void {
    this.frame.focus({ preventScroll: true, focusVisible: false } as FocusOptions);
  }

  private button(name: ButtonName): HTMLElement | null {
    return this.frame.querySelector(`[data-button="${name}"]`);
  }

  private wire(name: ButtonName): void {
    const button = this.button(name);
    if (button === null) return;
    holdWhilePressed(button, (by, isDown) => (isDown ? this.press(by, name) : this.release(by)));
    button.addEventListener("mousedown", (event) => (event.preventDefault(), this.takeFocus()));
  }

  private keyDown(event: KeyboardEvent): void {
    const { key, target } = event;
    const name = KEYS[key];
    const isOurs =
      this.hasKeys && (target === document.body || this.frame.contains(target as Node));
    if (name === undefined || !isOurs || event.altKey || event.ctrlKey || event.metaKey) return;
    if (key === "Enter" && target instanceof HTMLButtonElement) return;
    event.preventDefault();
    this.press(key, name);
  }

  private press(by: string | number, name: ButtonName): void {
    const wasDown = this.isDown(name);
    this.held.set(by, name);
    if (!wasDown) this.change(name, true);
  }

  private release(by: string | number): void {
    const name = this.held.get(by);
    this.held.delete(by);
    if (name !== undefined && !this.isDown(name)) this.change(name, false);
  }

  private isDown(name: ButtonName): boolean {
    return [...this.held.values()].includes(name);
  }

  private change(name: ButtonName, isDown: boolean): void {
    this.button(name)?.classList.toggle("down", isDown);
    this.onButton(`button.${name}`, isDown);
  }
}
