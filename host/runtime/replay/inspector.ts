// Shows and watches top-level variables during a replay.

import { invalid } from "../../checks.js";
import type { MapDetails, VariableEntry } from "../../formats/firmware-map.js";
import { compileFirmware, type Program } from "../core.js";
import { Locator } from "../places/locator.js";
import type { ReplayOptions } from "../replay.js";
import { globalExport, instrument, WATCH_EXPORTS, WRITE_EVENT } from "./instrument.js";
import { Player } from "./player.js";
import { type Cell, sizeOf, Values } from "./values.js";

const MOST_WATCHED_VALUES = 100_000;
const MOST_NAMES_LISTED = 30;
/** Watched values are looked up by their address in units of this. */
const BUCKET_BYTES = 16;

/** A variable, and the fields and indexes that lead to a part of it. */
interface Question {
  text: string;
  name: string;
  variable: VariableEntry;
  keys: string[];
}

/** A value that is watched. A change of one that `leadsOn` changes what else is. */
interface Leaf {
  name: string;
  cell: () => Cell;
  text: string;
  /** For an object, which one it is. */
  address: number | undefined;
  leadsOn: boolean;
  /** False on the way to the part that was asked for. */
  isWanted: boolean;
}

function parseQuestion(text: string, { variables, classes }: MapDetails): Question {
  const [, file, path = ""] = /^(?:(.+\.ts):)?(.*)$/s.exec(text) ?? [];
  const isPrefix = ({ name }: VariableEntry) =>
    path.startsWith(name) && /^($|[.[])/.test(path.slice(name.length));
  const found = variables.filter(
    (variable) =>
      isPrefix(variable) && (file === undefined || `/${variable.file}`.endsWith(`/${file}`)),
  );
  const [variable] = found;
  if (variable === undefined) {
    const names = [...new Set(variables.map(({ name }) => name))];
    const list =
      names.slice(0, MOST_NAMES_LISTED).join(", ") +
      (names.length > MOST_NAMES_LISTED ? " and more" : "");
    throw invalid(`the firmware has no top-level variable "${text}": it has ${list || "none"}`);
  }
  if (found.length > 1)
    throw invalid(
      `several files have a "${variable.name}": write ${found.map((each) => `${each.file}:${path}`).join(" or ")}`,
    );
  const rest = path.slice(variable.name.length);
  const keys = rest.match(/\.[\w$]+|\[\d+\]/g) ?? [];
  const isKnown = (key: string) =>
    /^(\[|\.length$)/.test(key) ||
    classes.some(({ fields }) => fields.some(({ name }) => `.${name}` === key));
  const isObject = typeof variable.type === "object" && "class" in variable.type;
  if (keys.join("") !== rest || !keys.every(isKnown) || (keys.length > 0 && !isObject))
    throw invalid(`"${variable.name}" has no part ${rest}`);
  return { text, name: text.slice(0, text.length - rest.length), variable, keys };
}

export class Inspector {
  readonly player: Player;
  private readonly values: Values;
  private readonly shownQuestions: Question[];
  private readonly watchedQuestions: Question[];
  private leaves = new Map<string, Leaf>();
  private inGlobals: Leaf[] = [];
  private inMemory = new Map<number, Leaf[]>();
  private readonly onChange: ReplayOptions["onChange"];

  constructor({ wasm, module, locator, mapTrouble }: Program, options: ReplayOptions) {
    if (!locator) throw invalid(`the variables of this recording are not known: ${mapTrouble}`);
    const details = locator.map.x_tickwork;
    this.shownQuestions = (options.show ?? []).map((text) => parseQuestion(text, details));
    this.watchedQuestions = (options.watch ?? []).map((text) => parseQuestion(text, details));
    const globalsOf = (questions: Question[]) =>
      questions.flatMap(({ variable }) => variable.global ?? []);
    const watched =
      this.watchedQuestions.length > 0 ? new Set(globalsOf(this.watchedQuestions)) : undefined;
    const traceIndex = WebAssembly.Module.imports(module).findIndex(({ name }) => name === "trace");
    const changed = instrument(
      wasm,
      globalsOf([...this.shownQuestions, ...this.watchedQuestions]),
      traceIndex,
      watched,
    );
    const program = {
      wasm,
      module: compileFirmware(changed.wasm),
      locator: new Locator(locator.map, wasm, changed.originalOffset),
    };
    this.player = new Player(program, options);
    this.values = new Values(this.player.core.view, details.classes);
    this.onChange = this.player.marked(options.onChange);
  }

  shown(): Record<string, string> {
    return Object.fromEntries(
      this.shownQuestions.map(({ text, name, variable, keys }) => {
        let cell = this.cellOf(variable);
        for (const key of keys) {
          const part = this.partOf(cell, key);
          if (part === undefined)
            return [text, `(no such part: ${name} is ${this.values.format(cell)})`];
          [cell, name] = [part, name + key];
        }
        return [text, this.values.format(cell)];
      }),
    );
  }

  startWatching(): void {
    if (this.watchedQuestions.length === 0) return;
    this.survey();
    this.player.onlooker = {
      memoryWritten: (address, count) => this.written(address, count),
      claims: (name, [kind, address = 0, count = 0]) => {
        if (name !== "trace" || kind !== WRITE_EVENT) return false;
        if (count === 0) this.compare(this.inGlobals);
        else this.written(address, count);
        return true;
      },
    };
  }

  private partOf(cell: Cell, key: string): Cell | undefined {
    for (const part of this.values.partsOf(cell)) if (part.key === key) return part;
    return undefined;
  }

  private global(name: string): { value: number | bigint } {
    return (
      (this.player.core.exports as unknown as Record<string, { value: number | bigint }>)[name] ?? {
        value: 0,
      }
    );
  }

  private cellOf({ type, global, bytes = [] }: VariableEntry): Cell {
    const view = new DataView(new ArrayBuffer(16));
    bytes.forEach((byte, at) => view.setUint8(at, byte));
    const value =
      global === undefined || type === "v128" ? undefined : this.global(globalExport(global)).value;
    if (typeof value === "bigint") view.setBigInt64(0, value, true);
    else if (value !== undefined)
      view[type === "f32" ? "setFloat32" : type === "f64" ? "setFloat64" : "setInt32"](
        0,
        value,
        true,
      );
    return { type, view, at: 0 };
  }

  /** Finds all that the watched variables now reach, and has the module report writes there. */
  private survey(): void {
    const { values } = this;
    [this.leaves, this.inGlobals, this.inMemory] = [
      new Map<string, Leaf>(),
      [],
      new Map<number, Leaf[]>(),
    ];
    let [start, end] = [Infinity, 0];
    const cover = (leaf: Leaf, at: number, sizeBytes: number) => {
      [start, end] = [Math.min(start, at), Math.max(end, at + sizeBytes)];
      for (const bucket of bucketsOf(at, sizeBytes))
        this.inMemory.set(bucket, [...(this.inMemory.get(bucket) ?? []), leaf]);
    };
    const add = (name: string, cell: () => Cell, keys: string[], seen: Set<number>): Leaf => {
      const object = values.objectIn(cell());
      const leadsOn =
        object !== undefined || name.endsWith(".length") || values.format(cell()) === "null";
      const leaf = {
        name,
        cell,
        leadsOn,
        address: object?.address,
        text: this.brief(cell()),
        isWanted: keys.length === 0,
      };
      if (!this.leaves.get(name)?.isWanted) this.leaves.set(name, leaf);
      if (this.leaves.size > MOST_WATCHED_VALUES)
        throw invalid(
          `more than ${MOST_WATCHED_VALUES} values would be watched: name a part, such as ${name}`,
        );
      if (object === undefined || seen.has(object.address)) return leaf;
      seen.add(object.address);
      if (object.layout.shape === "text") {
        const { used, storage, capacity } = values.spansOfText(object.address, object.layout);
        cover(leaf, used, 4);
        cover(leaf, storage, 2 * capacity);
      }
      for (const part of values.partsOf(cell())) {
        const isLength = part.key === ".length" && object.layout.shape === "array";
        if (keys.length > 0 && part.key !== keys[0] && !isLength) continue;
        const rest = keys.length > 0 && part.key !== keys[0] ? keys : keys.slice(1);
        cover(
          add(name + part.key, () => part, rest, seen),
          part.at,
          sizeOf(part.type),
        );
      }
      return leaf;
    };
    for (const { name, variable, keys } of this.watchedQuestions)
      this.inGlobals.push(add(name, () => this.cellOf(variable), keys, new Set()));
    this.global(WATCH_EXPORTS[0]).value = Math.min(start, end);
    this.global(WATCH_EXPORTS[1]).value = end;
  }

  /** An object's parts are watched each by itself. */
  private brief(cell: Cell): string {
    const layout = this.values.objectIn(cell)?.layout;
    return !layout || layout.shape === "string" || layout.shape === "text"
      ? this.values.format(cell)
      : `${layout.name} {...}`;
  }

  private written(address: number, count: number): void {
    this.compare(bucketsOf(address, count).flatMap((bucket) => this.inMemory.get(bucket) ?? []));
  }

  private compare(leaves: Leaf[]): void {
    let hasMoved = false;
    for (const leaf of leaves) {
      const [text, address] = [this.brief(leaf.cell()), this.values.objectIn(leaf.cell())?.address];
      if (text === leaf.text && address === leaf.address) continue;
      if (leaf.isWanted) this.report(leaf.name, leaf.text, leaf.cell());
      hasMoved ||= leaf.leadsOn;
      Object.assign(leaf, { text, address });
    }
    if (!hasMoved) return;
    const old = this.leaves;
    this.survey();
    // A part that was asked for by name changes too when the way to it does.
    for (const { text: name, keys } of this.watchedQuestions) {
      const [before, after] = [old.get(name), this.leaves.get(name)];
      if (keys.length > 0 && after && before?.text !== after.text)
        this.report(name, before?.text ?? "(none)", after.cell());
    }
  }

  private report(name: string, before: string, cell: Cell): void {
    const { core, timeUs } = this.player;
    const frames = core.locator?.frames(core.placesNow()) ?? [];
    this.onChange?.({
      name,
      before,
      after: this.values.format(cell),
      timeUs,
      task: core.runningTask(),
      frames,
    });
  }
}

function bucketsOf(address: number, count: number): number[] {
  const first = Math.floor(address / BUCKET_BYTES);
  return Array.from(
    { length: Math.ceil((address + count) / BUCKET_BYTES) - first },
    (_, index) => first + index,
  );
}
