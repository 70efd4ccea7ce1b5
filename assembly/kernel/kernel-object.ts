import { Text } from "../base/text";

/**
 * Something that a task can wait for, as faults and traces name it.
 * @shared
 */
export class KernelObject {
  /** @internal */
  readonly kind: string;
  /**
   * For faults and traces. The build names each object after the top-level constant that holds it.
   */
  name: string = "";

  constructor(kind: string) {
    this.kind = kind;
  }

  /** Names an object that no top-level constant holds. */
  setName(name: string): void {
    this.name = name;
  }

  /** @internal */
  describe(text: Text): Text {
    if (this.name.length == 0) return text.add("an unnamed ").add(this.kind);
    return text.add(this.kind).add(' "').add(this.name).add('"');
  }
}
