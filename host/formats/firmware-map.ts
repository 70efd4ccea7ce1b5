// What the build knows of a module, and the module does not: the places in the source, the frames
// on its tasks' stacks and its variables. It is a standard source map, with one field more.

import { invalid } from "../checks.js";
import { TickworkError } from "../errors.js";
import { Status } from "../generated/base.js";
import { checksum } from "./checksum.js";

export const MAP_VERSION = 1;

/** What `build` gives beside a module. Store it as JSON. Only its standard fields are promised. */
export interface FirmwareMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  /** The URL of the main file's folder, in a build for a debugger. */
  sourceRoot?: string;
  /** The sources that are Tickwork's or the standard library's. */
  ignoreList: number[];
  names: string[];
  mappings: string;
  /** @internal */
  x_tickwork: MapDetails;
}

/** Lists are indexed from 0, and -1 stands for none. Lines and columns count from 1. */
export type PlaceEntry = [
  source: number,
  line: number,
  column: number,
  name: number,
  caller: number,
];

/** A function's frame, as a switch saves it. Functions go by their place in the code section. */
export interface FrameEntry {
  sizeBytes: number;
  /** Where the number of the call that it was left at lies, from 1. Absent if there is only one. */
  stopAt?: number;
  /** For a call of a function value, `indexAt` is where its index in the table lies. */
  stops: { place: number; callee: number; indexAt?: number }[];
}

/** A primitive goes by the compiler's name for it, such as `"u16"`. */
export type ValueType = string | { class: number } | { enum: Record<number, string> };

export interface ClassLayout {
  name: string;
  /** What the header of each instance holds. An unmanaged class has no header. */
  id?: number;
  shape?: "string" | "text" | "static" | "array" | "typed";
  element?: ValueType;
  fields: { name: string; offset: number; type: ValueType }[];
}

export interface VariableEntry {
  name: string;
  file: string;
  type: ValueType;
  /** Its index among the module's globals, or else the bytes of a value that never changes. */
  global?: number;
  bytes?: number[];
}

export interface MapDetails {
  version: number;
  firmwareChecksum: number;
  isDebug: boolean;
  places: PlaceEntry[];
  /** Pairs of an instruction's offset in the code section and its place. */
  sites: number[];
  /** The places of calls whose status nothing looks at. */
  ignoredStatuses: number[];
  frames: Partial<Record<number, FrameEntry>>;
  /** The function at each index of the table, if it has a frame. */
  table: number[];
  variables: VariableEntry[];
  classes: ClassLayout[];
}

export function parseMap(text: string): FirmwareMap {
  let map: Partial<FirmwareMap> | null;
  try {
    map = JSON.parse(text) as typeof map;
  } catch {
    throw invalid("the map is cut off, or is not JSON");
  }
  const details = map?.x_tickwork;
  if (typeof details?.version !== "number")
    throw invalid("the map was not made by `tickwork build`");
  if (details.version > MAP_VERSION)
    throw new TickworkError(
      Status.Unsupported,
      `the map is of version ${details.version}, which needs a newer Tickwork`,
    );
  const { places, sites, ignoredStatuses, table, variables, classes, frames } = details;
  const lists = [
    map?.sources,
    map?.sourcesContent,
    map?.names,
    map?.ignoreList,
    places,
    sites,
    ignoredStatuses,
    table,
    variables,
    classes,
  ];
  const isSound =
    lists.every(Array.isArray) &&
    Object(frames) === frames &&
    places.every((place, index) => Array.isArray(place) && place[4] < index);
  if (!isSound) throw invalid("the map is corrupt");
  return map as FirmwareMap;
}

export const isMapOf = (map: FirmwareMap, wasm: Uint8Array): boolean =>
  map.x_tickwork?.firmwareChecksum === checksum(wasm);

/** It is the same in every copy of this library that a program has. */
const ATTACHED = Symbol.for("tickwork.map");

/** Lets the very array that `build` returned bring its map along. */
export function attachMap(wasm: Uint8Array, map: FirmwareMap): void {
  Object.defineProperty(wasm, ATTACHED, { value: map, configurable: true });
}

export const attachedMap = (wasm: Uint8Array): FirmwareMap | undefined =>
  (wasm as { [ATTACHED]?: FirmwareMap })[ATTACHED];
