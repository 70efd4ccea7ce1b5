import { makeFont, STAND_INS } from "./font.js";
import { readSheet } from "./sheet.js";

const HEADING = "// Made from tools/generate/graphics by `npm run generate`.";

function table(name: string, comment: string, values: number[]): string {
  return `/** ${comment} */\nexport const ${name} = memory.data<u16>([${values.join(", ")}]);`;
}

function fontFile(): string {
  const glyphs = [...makeFont()].sort(([left], [right]) => (left < right ? -1 : 1));
  const codes = glyphs.map(([character]) => character.charCodeAt(0));
  const starts = [0];
  const columns: number[] = [];
  for (const [, picture] of glyphs) starts.push(columns.push(...picture));
  return [
    HEADING,
    `export const GLYPH_COUNT: i32 = ${glyphs.length};`,
    table("GLYPH_CODES", "In rising order. The last is the box.", codes),
    table("GLYPH_STARTS", "Each glyph's first column, and then the end.", starts),
    table("GLYPH_COLUMNS", "The lowest bit is the top pixel.", columns),
  ].join("\n\n");
}

function iconFile(): string {
  const icons = readSheet("icons.txt");
  return [
    HEADING,
    `/** The pictures that \`Canvas.icon\` can draw. */\nexport enum Icon { ${[...icons.keys()].join(", ")} }`,
    `export const ICON_COUNT: i32 = ${icons.size};`,
    table("ICON_COLUMNS", "The lowest bit is the top pixel.", [...icons.values()].flat()),
  ].join("\n\n");
}

/** For the command, which reads text back from a frame. Each glyph is without its blank sides. */
function letteringFile(): string {
  const entries = [...makeFont()]
    .filter(([character]) => character !== " " && !(character in STAND_INS))
    .map(([character, picture]) => {
      const inked = picture.slice(picture.findIndex(Boolean), picture.findLastIndex(Boolean) + 1);
      return `${JSON.stringify(character)}: [${inked.join(", ")}]`;
    });
  return [
    HEADING,
    `/** Each character's columns. The lowest bit is the top pixel. */
    export const GLYPHS: Record<string, number[]> = { ${entries.join(", ")} };`,
  ].join("\n\n");
}

export function graphicsFiles(): [path: string, text: string][] {
  return [
    ["assembly/services/graphics/font-table.ts", fontFile()],
    ["assembly/services/graphics/icon-table.ts", iconFile()],
    ["tools/cli/view/glyph-table.ts", letteringFile()],
  ];
}
