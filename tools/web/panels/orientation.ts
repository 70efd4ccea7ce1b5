// Shows how the device lies, and lets a pointer or the arrow keys turn a simulated one.

import {
  angleBetween,
  fromAxisAngle,
  multiplyQuaternions,
  normaliseQuaternion,
  type Quaternion,
} from "../../../host/browser/index.js";
import {
  DEGREES,
  headingOf,
  laidFlat,
  tiltDegrees,
  turnedClockwise,
  X_AXIS,
  Y_AXIS,
} from "../attitude.js";
import { byId, make, onResize, setPressed, setText } from "../dom.js";
import type { Compass, Update } from "../messages.js";
import { DeviceScene } from "./scene.js";

const FLAT: Quaternion = { w: 1, x: 0, y: 0, z: 0 };
const DEGREES_PER_PIXEL = 0.75;
const DEGREES_PER_KEY = 15;
/** A finger takes hold only once it has moved this far sideways. Up and down, it scrolls the page. */
const GRIP_PIXELS = 10;
/** A smaller turn is not worth drawing. */
const SMALLEST_TURN_DEGREES = 0.2;
/** Between frames drawn without a graphics card, while the device is held and otherwise. */
const SLOW_PERIOD_MS = { held: 80, walking: 300 };

const KEYS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export class OrientationPanel {
  private readonly stage = byId("stage", HTMLElement);
  private readonly follow = byId("follow", HTMLButtonElement);
  private readonly level = byId("level", HTMLButtonElement);
  private readonly scene: DeviceScene | null;
  private isTurnable = false;
  private reported: Quaternion | null = null;
  private compass: Compass | null = null;
  /** Null while the device moves by itself. */
  private held: Quaternion | null = null;
  /** Null if the scene must be drawn again. */
  private drawn: Quaternion | null = null;
  private dueMs = 0;

  constructor(
    picture: HTMLCanvasElement,
    private readonly onHold: (orientation: Quaternion | null) => void,
  ) {
    const { stage } = this;
    const scene = (this.scene = DeviceScene.open(picture));
    const apology = "The 3D view needs WebGL, which this browser does not offer. The rest works.";
    stage.append(scene?.canvas ?? make("p", "hint empty", apology));
    scene?.canvas.addEventListener("webglcontextrestored", () => (this.drawn = null));
    onResize(stage, (width, height) => {
      scene?.resize(width, height);
      this.drawn = null;
      this.dueMs = 0;
      this.draw();
    });
    this.follow.addEventListener("click", () => this.hold(this.held ? null : this.orientation));
    this.level.addEventListener("click", () => this.hold(laidFlat(this.orientation, this.compass)));
    this.listenToPointer();
    stage.addEventListener("keydown", (event) => {
      const step = KEYS[event.key];
      if (step === undefined || !this.isTurnable || event.altKey || event.metaKey) return;
      event.preventDefault();
      this.turn(step[0] * DEGREES_PER_KEY, step[1] * DEGREES_PER_KEY, event.shiftKey);
    });
  }

  reset(): void {
    this.reported = this.held = null;
    setPressed(this.follow, true);
    this.draw();
  }

  show({ orientation, compass, isImuSimulated, ending, frame }: Update): void {
    this.reported = orientation;
    this.compass = compass;
    this.isTurnable = isImuSimulated && ending === null;
    if (this.level.hidden === this.isTurnable)
      this.follow.hidden = this.level.hidden = !this.isTurnable;
    this.stage.classList.toggle("turnable", this.isTurnable);
    setText(this.follow, compass ? "Follow walk" : "Tumble");
    const source = orientation ? "As the IMU reports it" : "The IMU is sending no orientation";
    const hint = this.isTurnable ? "Drag to turn and tilt. With Shift, roll." : source;
    setText(byId("stage-hint", HTMLElement), hint);
    if (frame) {
      this.scene?.noteNewPicture();
      this.drawn = null;
    }
    this.draw();
  }

  private get orientation(): Quaternion {
    return this.held ?? this.reported ?? FLAT;
  }

  private draw(): void {
    const { orientation, drawn } = this;
    const heading = headingOf(orientation, this.compass);
    const text = (degrees: number) => (this.reported ? `${Math.round(degrees) % 360}°` : "–");
    setText(byId("north", HTMLElement), heading.label);
    setText(byId("heading", HTMLElement), text(heading.degrees));
    setText(byId("tilt", HTMLElement), text(tiltDegrees(orientation)));
    this.stage.classList.toggle("stale", this.reported === null);
    if (this.stage.clientWidth === 0 || (drawn && this.reported === null)) return;
    if (drawn && angleBetween(drawn, orientation, DEGREES) < SMALLEST_TURN_DEGREES) return;
    if (this.scene?.isSlow && performance.now() < this.dueMs) return;
    this.dueMs = performance.now() + SLOW_PERIOD_MS[this.held ? "held" : "walking"];
    this.drawn = orientation;
    this.scene?.draw(turnedClockwise(orientation, this.compass?.declinationDegrees ?? 0));
  }

  private listenToPointer(): void {
    const { stage } = this;
    let last: PointerEvent | undefined;
    let hasGrip = false;
    stage.addEventListener("pointerdown", (event) => {
      if (!this.isTurnable || event.button !== 0 || !event.isPrimary) return;
      stage.setPointerCapture(event.pointerId);
      last = event;
      hasGrip = event.pointerType !== "touch";
    });
    stage.addEventListener("pointermove", (event) => {
      if (last?.pointerId !== event.pointerId) return;
      const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
      hasGrip ||= Math.abs(right) > Math.max(Math.abs(down), GRIP_PIXELS);
      if (!hasGrip) return;
      last = event;
      this.turn(right * DEGREES_PER_PIXEL, down * DEGREES_PER_PIXEL, event.shiftKey);
    });
    stage.addEventListener("lostpointercapture", () => (last = undefined));
  }

  /** Rightwards is clockwise from above, or a roll to the right. Downwards raises the top. */
  private turn(rightDegrees: number, downDegrees: number, isRoll: boolean): void {
    // About its own axis, so that tilting keeps the heading and does not roll it.
    const tipped = multiplyQuaternions(
      this.orientation,
      fromAxisAngle(X_AXIS, downDegrees, DEGREES),
    );
    const turned = isRoll
      ? multiplyQuaternions(tipped, fromAxisAngle(Y_AXIS, rightDegrees, DEGREES))
      : turnedClockwise(tipped, rightDegrees);
    this.hold(normaliseQuaternion(turned));
  }

  private hold(orientation: Quaternion | null): void {
    this.held = orientation;
    setPressed(this.follow, orientation === null);
    this.onHold(orientation);
  }
}
