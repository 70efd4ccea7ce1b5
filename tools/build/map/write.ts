// Makes the map of a finished module. See host/formats/firmware-map.ts.

import { decode } from "@jridgewell/sourcemap-codec";
import type { Source } from "assemblyscript";
import {
  MAP_VERSION,
  type FirmwareMap,
  type FrameEntry,
  type PlaceEntry,
} from "../../../host/formats/firmware-map.js";
import { codeOf } from "../../../host/formats/wasm/sections.js";
import { isOwn } from "../language/hook.js";
import { fileOf, positionOf, readableName } from "../language/position.js";
import { binaryen, functionsOf, type Module, nodesOf, tableOf } from "../passes/ir.js";
import type { SavedFrame } from "../passes/resumable.js";
import type { Place, Places } from "./places.js";
import type { Variables } from "./variables.js";

/** Numbers the places, and the files that they are in. */
class PlaceTable {
  readonly entries: PlaceEntry[] = [];
  readonly ignoring: number[] = [];
  readonly sources: Source[] = [];
  readonly names: string[] = [];
  private readonly indexes = new Map<string, number>();

  indexOf(place: Place | undefined): number {
    if (place === undefined) return -1;
    const { range, functionName, ignoresStatus } = place.origin;
    // What Tickwork inlines into the firmware's code belongs to the line that called it.
    if (place.caller && !isOwn(range)) return this.indexOf(place.caller);
    const { line, column } = positionOf(range);
    const name = readableName(functionName);
    const entry: PlaceEntry = [
      numbered(this.sources, range.source),
      line,
      column,
      name === null ? -1 : numbered(this.names, name),
      this.indexOf(place.caller),
    ];
    const index = this.indexes.get(entry.join()) ?? this.entries.push(entry) - 1;
    this.indexes.set(entry.join(), index);
    if (ignoresStatus && isOwn(range)) numbered(this.ignoring, index);
    return index;
  }
}

function numbered<T>(list: T[], item: T): number {
  const index = list.indexOf(item);
  return index < 0 ? list.push(item) - 1 : index;
}

/** Only Binaryen knows where each node ends up, and tells it only as a source map. */
function sitesOf(module: Module, places: Places, table: PlaceTable): number[] {
  const file = module.addDebugInfoFileName("nodes");
  const placeByLine: number[] = [];
  for (const { body, reference } of functionsOf(module)) {
    for (const node of nodesOf(body)) {
      const place = places.byNode.get(node);
      // In column 0 the first would be left out, as no change from the start.
      if (place)
        module.setDebugLocation(reference, node, file, placeByLine.push(table.indexOf(place)), 1);
    }
  }
  const { binary, sourceMap } = module.emitBinary("map");
  const { mappings } = JSON.parse(sourceMap ?? "") as { mappings: string };
  const { start } = codeOf(binary);
  return (decode(mappings)[0] ?? []).flatMap(([offset, , line]) =>
    line === undefined ? [] : [offset - start, placeByLine[line] ?? -1],
  );
}

function globalIndexes(module: Module): Map<string, number> {
  const names = Array.from(
    { length: module.getNumGlobals() },
    (_, index) => binaryen.getGlobalInfo(module.getGlobalByIndex(index)).name,
  );
  return new Map(names.map((name, index) => [name, index]));
}

export function writeMap(
  module: Module,
  places: Places,
  saved: Map<string, SavedFrame>,
  variables: Variables,
  isDebug: boolean,
): FirmwareMap {
  const table = new PlaceTable();
  const sites = sitesOf(module, places, table);
  const bodies = functionsOf(module)
    .filter(({ body }) => body !== 0)
    .map(({ name }) => name);
  const indexOf = (name: string | undefined) =>
    name !== undefined && saved.has(name) ? bodies.indexOf(name) : -1;
  const frames: Record<number, FrameEntry> = {};
  for (const [name, { sizeBytes, stopAt, stops }] of saved) {
    if (indexOf(name) < 0) continue;
    frames[indexOf(name)] = {
      sizeBytes,
      stopAt,
      stops: stops.map(({ call, callee, indexAt }) => ({
        place: table.indexOf(places.byNode.get(call)),
        callee: indexOf(callee),
        indexAt,
      })),
    };
  }
  const described = variables.describe(globalIndexes(module));
  return {
    version: 3,
    sources: table.sources.map(fileOf),
    sourcesContent: table.sources.map(({ text }) => text),
    ignoreList: table.sources.flatMap((source, index) => (isOwn(source.range) ? [] : index)),
    names: table.names,
    mappings: "",
    x_tickwork: {
      version: MAP_VERSION,
      firmwareChecksum: 0,
      isDebug,
      places: table.entries,
      sites,
      ignoredStatuses: table.ignoring,
      frames,
      table: tableOf(module).map(indexOf),
      variables: described,
      classes: variables.classes,
    },
  };
}
