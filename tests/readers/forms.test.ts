// Each reader of users' files, on each way of saving them: the same result, or the cause.

import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { scratchFolder } from "../support/command.js";
import { readCapture, SAMPLES } from "./samples.js";

const folder = scratchFolder();

const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) =>
  Buffer.from(Uint32Array.from(text, (letter) => letter.charCodeAt(0)).buffer);
const latin1 = (text) => Buffer.from(text, "latin1");

/** The characters of a literal are its bytes. */
const LITERALS = { "Python bytes": null, "Python bytearray with a label": null };

/**
 * A form, and what differs from the sample's own result: by the sample's name, or for all `captures`
 * or all `others`. A pattern is the refusal; null means that the form makes no sense there.
 */
const FORMS = [
  ["as it is", (text) => text],
  ["with a byte-order mark", (text) => `\ufeff${text}`],
  ["in UTF-16", (text) => utf16(`\ufeff${text}`)],
  ["in big-endian UTF-16", (text) => utf16(`\ufeff${text}`).swap16()],
  ["in UTF-16 with no mark", utf16],
  ["in big-endian UTF-16 with no mark", (text) => utf16(text).swap16()],
  ["in UTF-32", (text) => utf32(`\ufeff${text}`), { others: /UTF-32/ }],
  ["in big-endian UTF-32 with no mark", (text) => utf32(text).swap32(), { others: /UTF-32/ }],
  ["with CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["with CR", (text) => text.replaceAll("\n", "\r")],
  ["with CRLF converted twice", (text) => text.replaceAll("\n", "\r\r\n")],
  ["with no last line end", (text) => text.trimEnd()],
  ["with blank lines", (text) => `\n\n${text.replaceAll("\n", "\n\n")}`],
  ["with spaces around lines", (text) => text.replace(/^.+$/gm, "  $& \t")],
  ["with tabs for spaces", (text) => text.replaceAll(" ", "\t"), LITERALS],
  [
    "with the end-of-file mark of DOS",
    (text) => `${text}\x1a`,
    {
      board: /line 6: it is not valid JSON/,
      calibration: /line 7: it is not valid JSON/,
      "chip calibration": /line 9: it is not valid JSON/,
    },
  ],
  [
    "with a remark in a code page",
    (text) => latin1(`${text.startsWith("{") ? "//" : "#"} Zoë's\n${text}`),
    { GPX: /line 1, column 5: this is not UTF-8/ },
  ],
  [
    "with a name in a code page",
    (text) => latin1(text.replace("gain", "größe")),
    { board: /line 4: this text is not UTF-8/ },
  ],
  [
    "in upper case",
    (text) => text.toUpperCase(),
    {
      ...LITERALS,
      GPX: /root is "GPX"/,
      board: /version must be the number 1/,
      calibration: /not a BNO08x calibration/,
      "chip calibration": /not a raw chip's calibration/,
    },
  ],
  [
    "in lower case",
    (text) => text.toLowerCase(),
    { NMEA: /in lower case/, "chip calibration": /gyroscopeBias .* is missing/ },
  ],
  ["with SIM for sim", (text) => text.replace('"sim"', '"SIM"')],
  [
    "with semicolons and decimal commas",
    (text) => text.replaceAll(",", ";").replace(/(?<=\d)\.(?=\d)/g, ","),
    {
      captures: null,
      GPX: /no commas/,
      NMEA: /commas between its fields/,
      others: /line \d: it is not valid JSON/,
      CSV: undefined,
    },
  ],
  [
    "with gzip",
    (text) => gzipSync(text),
    { board: /gzip file, so unpack it/, "chip calibration": /gzip file, so unpack it/ },
  ],
  ["with xz", (text) => latin1(`\xfd7zXZ\0${text}`), { all: /xz file, so unpack it/ }],
  ["emptied", () => "", { all: /is empty/ }],
];

describe.each(FORMS)("a file %s", (_, rewrite, exceptions = {}) => {
  const cases = Object.entries(SAMPLES).map(([name, sample]) => {
    const group = sample.read === readCapture ? "captures" : "others";
    return {
      name,
      ...sample,
      refusal: exceptions[[name, group, "all"].find((key) => key in exceptions)],
    };
  });

  it.each(cases.filter(({ refusal }) => refusal !== null))(
    "$name",
    async ({ read, text, expected, refusal }) => {
      const result = read(folder.write("input", rewrite(text)));
      if (refusal) await expect(result).rejects.toThrow(refusal);
      else expect(await result).toEqual(expected);
    },
  );
});
