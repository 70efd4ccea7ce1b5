// Reads one column's title: its words, its unit, and which axis of which sensor it holds.

import { FILLERS, OTHER_WORDS, PREFERENCES, SENSOR_NAMES } from "./names.js";
import { type Quantity, SENSOR_KINDS, type SensorKind, unitNamed } from "./units.js";

export interface Column {
  index: number;
  /** As the file has it, without its unit. */
  title: string;
  words: string[];
  /** The words, joined. */
  name: string;
  /** As the file spells it. */
  unit: string | undefined;
}

export interface AxisColumn extends Column {
  axis: number;
  /** Undefined if the title does not say, and "other" for such things as angles. */
  kind: SensorKind | "other" | undefined;
  /** The same for the three axes of one vector. */
  group: string;
  /** The words that are left, which may name a device. */
  label: string;
  preference: number;
}

const AXES = "xyz";
const LONGEST_TITLE = 200;
const MOST_NAME_WORDS = 3;
/** A unit may have brackets of its own, as `[m/(s^2)]` has. */
const BRACKETS = /[([]((?:[^()[\]]|\([^()[\]]*\))*)[)\]]/g;
const NO_UNIT = /^(|-|raw|counts?|lsb|adc|ticks?)$/i;

function wordsOf(text: string): string[] {
  const spaced = text.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)|(?<=\d)(?=\p{L})/gu, " ");
  return spaced.toLowerCase().match(/[\p{L}\d°²\ufffd]+/gu) ?? [];
}

/** Makes `Time Us`, `time_us` and `timeUs` the same. */
export function plainName(text: string): string {
  return wordsOf(text).join("");
}

export function readTitle(cell: string, index: number): Column {
  let unit: string | undefined;
  const text = cell.slice(0, LONGEST_TITLE).replace(/^[\s#%\ufeff]+/, "");
  const title = text.replace(BRACKETS, (whole, inside: string) => {
    if (/^[\dxyz]$/i.test(inside)) return whole;
    if (!NO_UNIT.test(inside.trim())) unit = inside;
    return "";
  });
  const words = wordsOf(
    title.replace(/\[([012])\]/, (_, axis: string) => ` ${AXES[Number(axis)]} `),
  );
  return { index, title: title.replace(/\s+/g, " ").trim(), words, name: words.join(""), unit };
}

/** Takes a unit such as `_dps` or `_m_s2` off the end, but none of the first `keptCount` words. */
export function takeUnit(words: string[], kind: Quantity, keptCount: number): string | undefined {
  for (let start = Math.max(keptCount, words.length - 4); start < words.length; start++) {
    const unit = words.slice(start).join("");
    if (unitNamed(kind, unit) === undefined) continue;
    words.length = start;
    return unit;
  }
  return undefined;
}

/** A title without its axis. `at` is the word that the axis was cut from, or stood before. */
interface Cut {
  axis: number;
  words: string[];
  at: number;
  wasJoined: boolean;
}

function cutsOf(words: string[]): Cut[] {
  const cuts = words.flatMap((word, at): Cut[] => {
    const [first, last] = [AXES.indexOf(word.charAt(0)), AXES.indexOf(word.slice(-1))];
    if (word.length === 1)
      return first < 0
        ? []
        : [{ axis: first, words: words.toSpliced(at, 1), at, wasJoined: false }];
    return [
      { axis: last, words: words.with(at, word.slice(0, -1)), at, wasJoined: true },
      { axis: first, words: words.with(at, word.slice(1)), at, wasJoined: true },
    ].filter(({ axis }) => axis >= 0);
  });
  return cuts.sort((left, right) => Number(left.wasJoined) - Number(right.wasJoined));
}

/** The longest run of words that names a sensor. */
function findSensorName(cuts: Cut[]) {
  let best: { cut: Cut; start: number; end: number; name: string } | undefined;
  for (const cut of cuts) {
    const { words, at, wasJoined } = cut;
    for (let start = 0; start < words.length; start++) {
      for (let end = start + 1; end <= Math.min(start + MOST_NAME_WORDS, words.length); end++) {
        const name = words.slice(start, end).join("");
        if (!SENSOR_NAMES.has(name) || name.length <= (best?.name.length ?? 0)) continue;
        // In `x_g` the letter is a unit, and in `field.gyro.x` the first word is ROS's.
        const isWeak = name.length <= 2 || name === "field";
        const isInPlace = start < at && (end === at || (start === 0 && name !== "field"));
        if (wasJoined ? start <= at && at < end : !isWeak || isInPlace)
          best = { cut, start, end, name };
      }
    }
  }
  return best;
}

/** "g" and "mg" could also be gauss, but a field with no name is rarer. */
function kindOfUnit(unit: string | undefined): SensorKind | undefined {
  return unit === undefined ? undefined : SENSOR_KINDS.find((kind) => unitNamed(kind, unit));
}

export function readAxis(column: Column): AxisColumn | undefined {
  const cuts = cutsOf(column.words);
  const found = findSensorName(cuts);
  const cut = found?.cut ?? cuts[0];
  if (cut === undefined) return undefined;
  const words = [...cut.words];
  const named = found && SENSOR_NAMES.get(found.name);
  let { unit } = column;
  for (const kind of named ? [named] : SENSOR_KINDS)
    unit ??= takeUnit(words, kind, Math.max(found?.end ?? 0, cut.at + Number(cut.wasJoined)));
  const rest = found ? words.toSpliced(found.start, found.end - found.start) : words;
  const isOther = rest.some((word) => OTHER_WORDS.has(word));
  const preferences = [found?.name ?? "", ...rest].map((word) => PREFERENCES.get(word) ?? 0);
  return {
    ...column,
    unit,
    axis: cut.axis,
    kind: isOther ? "other" : (named ?? kindOfUnit(unit)),
    group: words.join(""),
    label: rest.filter((word) => !FILLERS.has(word) && !PREFERENCES.has(word)).join(""),
    preference: preferences.reduce((sum, part) => sum + part),
  };
}
