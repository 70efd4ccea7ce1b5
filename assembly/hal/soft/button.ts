import { requireThat } from "../../base/fault";
import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { Deadline } from "../../kernel/deadlines";
import { FOREVER, later } from "../../kernel/duration";
import { Interrupt } from "../../kernel/interrupt";
import { Queue } from "../../kernel/objects/queue";
import { now } from "../../kernel/processor";
import { EdgeListener, Level, Pin } from "../pin";

/** What a `Button` reports. */
export enum ButtonEvent {
  Press,
  Release,
  /** Comes once, while the button is still down. */
  LongPress,
}

/** How a `Button` is wired, and its timing. */
export class ButtonOptions {
  /** Whether pressing it makes the pin low. */
  activeLow: bool = true;
  /** How long the pin must be still before its level counts. */
  debounceUs: i64 = 20_000;
  /** `FOREVER` for no long presses. */
  longPressUs: i64 = 1_000_000;
  /** How many events can wait to be taken. */
  capacity: i32 = 8;
}

/** Goes by the edges' own times, so that a batch of them that arrives late means the same. */
class Debouncer extends Interrupt {
  isPressed: bool = false;
  private isClosed: bool = false;
  private firstEdgeUs: i64 = 0;
  /** `FOREVER` while the contact is at rest. */
  private settledUs: i64 = FOREVER;
  private longPressDueUs: i64 = FOREVER;
  private alarm: Alarm | null = null;

  /** Each of `events` is a time, with the `ButtonEvent` as two more bits at the bottom. */
  constructor(
    private options: ButtonOptions,
    readonly events: Queue<i64>,
  ) {
    super();
    this.name = "button";
    this.alarm = new Alarm(this);
  }

  change(high: bool, timeUs: i64): void {
    this.advance(timeUs);
    if (this.settledUs == FOREVER) this.firstEdgeUs = timeUs;
    this.isClosed = high != this.options.activeLow;
    this.settledUs = later(timeUs, this.options.debounceUs);
    this.alarm!.arm(this.settledUs);
  }

  protected handle(_value: i32, dueUs: i64): void {
    this.advance(dueUs);
    const nextUs = this.settledUs != FOREVER ? this.settledUs : this.longPressDueUs;
    if (nextUs != FOREVER) this.alarm!.arm(nextUs);
  }

  private advance(timeUs: i64): void {
    if (this.settledUs <= timeUs) this.settle();
    if (this.settledUs != FOREVER || this.longPressDueUs > timeUs) return;
    this.announce(ButtonEvent.LongPress, this.longPressDueUs);
    this.longPressDueUs = FOREVER;
  }

  private settle(): void {
    this.settledUs = FOREVER;
    if (this.isClosed == this.isPressed) return;
    const isPressed = (this.isPressed = this.isClosed);
    this.longPressDueUs = isPressed ? later(this.firstEdgeUs, this.options.longPressUs) : FOREVER;
    this.announce(isPressed ? ButtonEvent.Press : ButtonEvent.Release, this.firstEdgeUs);
  }

  private announce(event: ButtonEvent, timeUs: i64): void {
    this.events.trySend((timeUs << 2) | event);
  }
}

class Alarm extends Deadline {
  constructor(private source: Interrupt) {
    super();
  }

  expire(): void {
    this.source.raise(0, this.timeUs);
  }
}

/** A debounced button. It runs on interrupts, so it needs no task and misses no press. */
@final
export class Button extends EdgeListener {
  private debouncer: Debouncer = changetype<Debouncer>(0);
  private taken: Slot<i64> = new Slot<i64>();
  private status: Status = Status.Ok;

  /** It becomes the pin's one listener. Set the pin's pull first. */
  constructor(pin: Pin, options: ButtonOptions = new ButtonOptions()) {
    super();
    const isSound = options.debounceUs > 0 && options.longPressUs > options.debounceUs;
    requireThat(isSound, "debounceUs must be above 0, and below longPressUs");
    this.debouncer = new Debouncer(options, new Queue<i64>(options.capacity));
    this.status = pin.listen(this);
    if (pin.read() == (options.activeLow ? Level.Low : Level.High))
      this.debouncer.change(!options.activeLow, now());
  }

  /** The debounced state now, whatever events are waiting. */
  get isPressed(): bool {
    return this.debouncer.isPressed;
  }

  /** What `wait` last took. */
  get event(): ButtonEvent {
    return <ButtonEvent>(this.taken.value & 3);
  }

  /** When that happened: for a press or a release, the time of its first edge. */
  get timeUs(): i64 {
    return this.taken.value >> 2;
  }

  /** How many events found the queue full. */
  get dropped(): u64 {
    return this.debouncer.events.dropped;
  }

  /** Takes the oldest event. Returns `Ok`, `Timeout`, `Aborted`, or why the pin reports no edges. */
  wait(timeoutUs: i64 = FOREVER): Status {
    if (this.status != Status.Ok) return this.status;
    return this.debouncer.events.receive(this.taken, timeoutUs);
  }

  onEdge(high: bool, timeUs: i64): void {
    this.debouncer.change(high, timeUs);
  }
}
