import { messageOf } from "../../errors.js";
import type { Fields, JsonFile, Key } from "../../formats/json-file.js";

type Kind = "number" | "string" | "boolean" | "object" | "list" | "line";

/** The keys that an object may have, and what each holds. */
export type Shape = Record<string, Kind>;

const DESCRIPTIONS: Record<Kind, string> = {
  number: "a number",
  string: "a string",
  boolean: "true or false",
  object: "an object",
  list: "a list",
  line: "a GPIO line, such as 17",
};

function fits(value: unknown, kind: Kind): boolean {
  if (kind === "line") return typeof value === "number" || typeof value === "string";
  if (Array.isArray(value) || value === null) return kind === "list" && value !== null;
  return typeof value === kind;
}

/** A value in a board file, which can say what is wrong with it by its key. */
export class Entry {
  constructor(
    private readonly file: JsonFile,
    readonly key: Key,
    readonly value: unknown,
  ) {}

  get name(): string {
    return this.key.at(-1) ?? "";
  }

  refuse(reason: string): never {
    throw this.file.mistake(this.key, ` ${reason}`);
  }

  expect(kind: Kind): this {
    if (this.value === undefined) this.refuse("is missing");
    if (fits(this.value, kind)) return this;
    return this.refuse(
      `must be ${DESCRIPTIONS[kind]}, not ${JSON.stringify(this.value).slice(0, 60)}`,
    );
  }

  child(name: string): Entry {
    return new Entry(this.file, [...this.key, name], (this.value as Fields | undefined)?.[name]);
  }

  /** Those of an object, if it is given. */
  children(): Entry[] {
    if (this.value === undefined) return [];
    return Object.keys(this.expect("object").value as Fields).map((name) => this.child(name));
  }

  /** A lone value stands for an object with it under `name`. */
  expanded(name: string): Entry {
    return fits(this.value, "line") ? new Entry(this.file, this.key, { [name]: this.value }) : this;
  }

  /** The object, once each key is known and of the right kind. Its maker checks the rest. */
  fields<Options>(shape: Shape): Options {
    for (const child of this.children()) {
      const kind = Object.hasOwn(shape, child.name) ? shape[child.name] : undefined;
      child.expect(kind ?? child.refuse(`is not a key here: use ${Object.keys(shape).join(", ")}`));
    }
    return this.value as Options;
  }

  /** Puts this key before a failure of `make`, joined to the option's where that begins it. */
  async blame<Made>(make: () => Made | Promise<Made>): Promise<Made> {
    try {
      return await make();
    } catch (error) {
      const message = messageOf(error);
      const [option = ""] = message.split(/[ .[]/);
      if (this.child(option).value === undefined)
        throw this.file.mistake(this.key, `: ${message}`, error);
      throw this.file.mistake([...this.key, option], message.slice(option.length), error);
    }
  }
}
