import { requireThat } from "./fault";

/** Somewhere for a call to put a value. Make one for each receiving task, at start-up. */
@final
export class Slot<T> {
  private held: T = isReference<T>() ? changetype<T>(0) : <T>0;

  /** Reading an object that nothing has put there is a fault, unless `T` admits `null`. */
  @inline
  get value(): T {
    if (isReference<T>() && !isNullable<T>()) {
      const rule = "this Slot is empty: check the status of the call that was to fill it";
      requireThat(changetype<usize>(this.held) != 0, rule);
    }
    return this.held;
  }


  @inline
  set value(value: T) {
    this.held = value;
  }
}
