// No control character from a user's file may reach the terminal.

import { expect, it } from "vitest";
import { consoleFilter } from "../../../tools/cli/io/printable.js";
import { scratchFolder, tickwork } from "../../support/command.js";

const folder = scratchFolder();
const EVIL = "a\x1b]0;title\x07\u009b2J\x7fz";
// eslint-disable-next-line no-control-regex -- They are the subject here.
const CONTROL = /[\0-\x08\x0b-\x1f\x7f-\x9f]/;
const C1 = "a\u009b2J\x7fz";
const gpx = (name) =>
  `<gpx><wpt lat="1" lon="2"><name>${name}</name></wpt><trk><name>${name}</name><trkseg><trkpt lat="1" lon="2"/></trkseg></trk></gpx>`;

it.each([
  ...["table", "json", "csv", "jsonl"].map((format) => [
    `track names.gpx --format ${format}`,
    gpx(C1),
  ]),
  ["track broken.gpx", `<gpx><wpt lat="${C1}" lon="2"/></gpx>`],
  ["run hub --board key.json", JSON.stringify({ version: 1, [EVIL]: {} })],
  ["run hub --board value.json", JSON.stringify({ version: 1, i2c: { bus: EVIL } })],
  ["fuse cell.csv", `t,ax,ay,az,gx,gy,gz\n0,${C1},0,1,0,0,0\n`],
  [`decode ${EVIL.replace(";", "")}.hex`, "nothing"],
])("%j shows them as escapes", async (words, contents) => {
  folder.write(
    words.split(" ").find((word) => word.includes(".")),
    contents,
  );
  const { stdout, stderr } = await tickwork(words, { cwd: folder.path });
  expect(stdout + stderr).not.toMatch(CONTROL);
  if (!/format (table|json)$/.test(words)) expect(stdout + stderr).toMatch(/(\\u009b|\?)2J/);
});

it("the shell does not repeat them", async () => {
  const input = `set headingMs 0\n${C1}\nexit\n`;
  const { stdout } = await tickwork("run hub --virtual", { input });
  expect(stdout).toContain("a2");
  expect(stdout).not.toMatch(CONTROL);
});

it("a console on a terminal keeps its colours, however they are cut, and nothing else", () => {
  const filter = consoleFilter(true);
  expect(["\x1b[3", "1mred\r\n\x1b", "]52;c;AAAA\x1b[6n"].map(filter).join("")).toBe(
    "\x1b[31mred\r\n\\u001b]52;c;AAAA\\u001b[6n",
  );
});
