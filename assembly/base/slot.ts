/** Somewhere for a call to put a value. Make one for each receiving task, at start-up. */
@final
export class Slot<T> {
  value: T = isReference<T>() ? changetype<T>(0) : <T>0;
}
