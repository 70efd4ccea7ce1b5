// Makes the whole font from the letters and accents that are drawn beside this file.

import { type Picture, readSheet } from "./sheet.js";

/** Rows 0 and 1 are for accents on tall letters, and 11 and 12 for descenders. */
const CAPITAL_TOP = 2;
const SMALL_TOP = 4;
const DESCENDER_TOP = 11;
const SPACE: Picture = [0, 0, 0];

const ACCENT_NAMES: Record<string, string> = {
  "\u0300": "grave",
  "\u0301": "acute",
  "\u0302": "circumflex",
  "\u0303": "tilde",
  "\u0304": "macron",
  "\u0306": "breve",
  "\u0307": "dot",
  "\u0308": "diaeresis",
  "\u0309": "hook",
  "\u030a": "ring",
  "\u030b": "doubleAcute",
  "\u030c": "caron",
  "\u0323": "dotBelow",
  "\u0326": "comma",
  "\u0327": "cedilla",
  "\u0328": "ogonek",
};
const BELOW = ["comma", "cedilla", "ogonek", "dotBelow"];
const HORN = "\u031b";
const DOTLESS: Record<string, string> = { i: "ı", j: "ȷ" };

/** Each of the first letters has the shape of the one at its place in the second. */
function lookalikes(letters: string, models: string): Record<string, string> {
  return Object.fromEntries([...letters].map((letter, index) => [letter, models.charAt(index)]));
}

/** Characters that are drawn as one or two others. */
export const STAND_INS: Record<string, string> = {
  ...{ "\u00a0": " ", "\t": " ", "\n": " ", "\r": " ", "´": "'", "‐": "-", "—": "–", "−": "-" },
  ...{ "‘": "'", "’": "'", "′": "'", "‚": ",", "“": '"', "”": '"', "″": '"', "„": ",," },
  ...{ Đ: "Ð", Ĳ: "IJ", ĳ: "ij", Ŀ: "L·", ŀ: "l·", ŉ: "'n", μ: "µ" },
  ...lookalikes("АВЕКМНОРСТХЅІЈаекорсухѕіјћ", "ABEKMHOPCTXSIJaeĸopcyxsijħ"),
  ...lookalikes("ΑΒΓΕΖΗΙΚΜΝΟΠΡΤΥΦΧκνο", "ABГEZHIKMNOПPTYФXĸvo"),
  ...lookalikes("ЀЁЇѐёїΆΈΊΪΌΎΫό", "ÈËÏèëïÁÉÍÏÓÝŸó"),
};

/** Latin-1 and Latin Extended-A, and the letters of Romanian, Vietnamese, Greek and Cyrillic. */
const COMPOSED_RANGES = [
  [0xc0, 0x17f],
  [0x1a0, 0x1a1],
  [0x1af, 0x1b0],
  [0x218, 0x21b],
  [0x386, 0x386],
  [0x388, 0x38a],
  [0x38c, 0x38c],
  [0x38e, 0x3a1],
  [0x3a3, 0x3ce],
  [0x400, 0x45f],
  [0x1ea0, 0x1ef9],
] as const;

const union = (picture: Picture) => picture.reduce((all, column) => all | column, 0);

/** One row shorter at the top, without a row that repeats the next if there is one. */
function lowered(letter: Picture): Picture {
  const repeats = (row: number) =>
    letter.every((bits) => ((bits ^ (bits >> 1)) & (1 << row)) === 0);
  const row = [4, 3, 5, 7, 8, 2, 9].find(repeats) ?? 4;
  return letter.map((bits) => ((bits & ((1 << row) - 1)) << 1) | (bits & -(2 << row)));
}

/** Widens the letter if the accent needs more room. */
function overlaid(letter: Picture, accent: Picture, top: number, atRight: boolean): Picture {
  const width = Math.max(letter.length, accent.length);
  const letterLeft = (width - letter.length) >> 1;
  const accentLeft = (width - accent.length) >> (atRight ? 0 : 1);
  return Array.from(
    { length: width },
    (_, x) => (letter[x - letterLeft] ?? 0) | ((accent[x - accentLeft] ?? 0) << top),
  );
}

function accented(letter: Picture, name: string, accent: Picture): Picture {
  const hasDescender = union(letter) >> DESCENDER_TOP !== 0;
  // Beside the descender of a y, since there is no room under it.
  if (name === "dotBelow" && hasDescender) return [...letter, 0, union(accent) << DESCENDER_TOP];
  if (BELOW.includes(name) && !hasDescender)
    return overlaid(letter, accent, DESCENDER_TOP, name === "ogonek");
  const isTall = (union(letter) & ((1 << SMALL_TOP) - 1)) !== 0;
  const height = 32 - Math.clz32(union(accent));
  if (isTall) return overlaid(lowered(letter), accent, 0, false);
  return overlaid(letter, accent, SMALL_TOP - 1 - height, false);
}

/** A tick at the top right, as one more column. */
function hornOf(letter: Picture): Picture {
  const side = letter.at(-1) ?? 0;
  const top = side & -side;
  return [top | (top >> 1) | (top >> 2)];
}

function entry<Value>(map: Map<string, Value>, key: string): Value {
  const value = map.get(key);
  if (value === undefined) throw new Error(`the font needs a picture for ${key}`);
  return value;
}

/** There are no rows for one accent over another, so two stand side by side. */
function composed(character: string, font: Map<string, Picture>, accents: Map<string, Picture>) {
  const [base = "", ...marks] = character.normalize("NFD");
  const names = marks
    .filter((mark) => mark !== HORN)
    .map((mark) => ACCENT_NAMES[mark] ?? character);
  const above = names.filter((name) => !BELOW.includes(name));
  let letter = entry(font, above.length > 0 ? (DOTLESS[base] ?? base) : base);
  for (const name of names.filter((each) => BELOW.includes(each)))
    letter = accented(letter, name, entry(accents, name));
  const horn = marks.includes(HORN) ? hornOf(letter) : [];
  const pair = above.flatMap((name) => [0, ...entry(accents, name)]).slice(1);
  return [...(above.length > 0 ? accented(letter, above.join(), pair) : letter), ...horn];
}

/** Each character's picture. */
export function makeFont(): Map<string, Picture> {
  const accents = readSheet("accents.txt");
  const font = new Map([[" ", SPACE]]);
  for (const [character, picture] of readSheet("letters.txt"))
    font.set(
      character,
      picture.map((bits) => bits << CAPITAL_TOP),
    );
  const pictureOf = (character: string) =>
    font.get(character) ?? composed(character, font, accents);
  for (const [character, others] of Object.entries(STAND_INS))
    font.set(character, [...others].flatMap((other) => [0, ...pictureOf(other)]).slice(1));
  for (const [first, last] of COMPOSED_RANGES) {
    for (let code = first; code <= last; code++) {
      const character = String.fromCharCode(code);
      font.set(character, pictureOf(character));
    }
  }
  return font;
}
