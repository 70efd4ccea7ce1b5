// Settings come from arguments such as `imu.rvc=true`, and from variables such as TICKWORK_IMU_RVC.

import { arenaUsedBytes, memorySizeBytes } from "../../base/arena";
import { parseNumber } from "../../base/parse";
import { Text } from "../../base/text";
import { Utf8Decoder } from "../../base/utf8";
import { SIZING_SETTING } from "../target";
import { argumentSizes, environmentSizes, getArguments, getEnvironment } from "./imports";
import { refuse } from "./refusal";
import { RESULT } from "./system";

const VARIABLE_PREFIX = "TICKWORK_";
const EQUALS = 0x3d;


@final
export class Setting {
  constructor(
    readonly name: string,
    readonly value: string,
    readonly next: Setting | null,
  ) {}
}

/** The one given last comes first, and wins. */
export let firstSetting: Setting | null = null;

/** Whether the build is running start-up to size the memory. Every device then seems to exist. */
export let isSizing = false;

export function startSizing(): void {
  isSizing = true;
}

/** A variable's name has only capitals, digits and underscores, so no more than that tells names apart. */
function fold(code: i32): i32 {
  return code == 0x5f || code == 0x2d ? 0x2e : <u32>(code - 0x41) < 26 ? code | 0x20 : code;
}

/** Whether `name` has `part` at `start`. */
export function hasPart(name: string, start: i32, part: string): bool {
  for (let index = 0; index < part.length; index++) {
    if (fold(name.charCodeAt(start + index)) != fold(part.charCodeAt(index))) return false;
  }
  return true;
}

/** The value of the setting whose name is `prefix` and then `name`. */
export function findSetting(prefix: string, name: string): string | null {
  let entry = firstSetting;
  while (entry) {
    const given = entry.name;
    const isSameLength = given.length == prefix.length + name.length;
    if (isSameLength && hasPart(given, 0, prefix) && hasPart(given, prefix.length, name))
      return entry.value;
    entry = entry.next;
  }
  return null;
}

export function textSetting(name: string, fallback: string): string {
  const text = findSetting("", name);
  return text ? text : fallback;
}

export function setting(name: string, fallback: f64): f64 {
  if (isSizing) return name == SIZING_SETTING ? 1 : fallback;
  const text = findSetting("", name);
  if (!text) return fallback;
  const value = text == "true" ? 1 : text == "false" ? 0 : parseNumber(text);
  if (isNaN(value)) refuse("the setting", name, " must be a number");
  return value;
}

function decode(start: usize, end: usize): string {
  return new Utf8Decoder().decode(start, end, new Text(<i32>(end - start))).toString();
}

function keep(start: usize, prefix: string): void {
  for (let index = 0; index < prefix.length; index++) {
    if (load<u8>(start++) != prefix.charCodeAt(index)) return;
  }
  let split = start;
  while (load<u8>(split) != 0 && load<u8>(split) != EQUALS) split++;
  let end = split;
  while (load<u8>(end) != 0) end++;
  const name = decode(start, split);
  if (split == end) refuse("the argument", name, " is not NAME=VALUE");
  firstSetting = new Setting(name, decode(split + 1, end), firstSetting);
}

/** The list is put at the top of memory, which nothing has taken yet, and is wiped afterwards. */
function readList(isArguments: bool): void {
  if (isArguments ? argumentSizes(RESULT, RESULT + 4) : environmentSizes(RESULT, RESULT + 4))
    return;
  const count = load<usize>(RESULT);
  // Never empty, since WAMR wants a byte of memory behind every pointer.
  const sizeBytes: usize = ((count << 2) + load<usize>(RESULT, 4) + 4) & ~3;
  const list = memorySizeBytes() - sizeBytes;
  const bytes = list + 4 * count;
  if (sizeBytes <= memorySizeBytes() - arenaUsedBytes()) {
    if (isArguments ? getArguments(list, bytes) : getEnvironment(list, bytes)) return;
    // The first argument is the module's name.
    for (let index = <usize>isArguments; index < count && arenaUsedBytes() <= list; index++)
      keep(load<usize>(list + 4 * index), isArguments ? "" : VARIABLE_PREFIX);
    if (arenaUsedBytes() <= list) return memory.fill(list, 0, sizeBytes);
  }
  refuse("too little memory for the", isArguments ? "arguments" : "environment", ": pass less");
}

export function readSettings(): void {
  readList(false);
  readList(true);
}
