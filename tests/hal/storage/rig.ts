import { join } from "node:path";
import { parseXml } from "@rgrove/parse-xml";
import { SimulatedStorage } from "../../../host/sim/storage/storage.js";
import { build } from "../../../tools/build/index.js";
import { ROOT } from "../../support/command.js";
import { load } from "../../support/firmware.js";
import { settingsFor } from "./contract.js";

export { settingsFor };

export const { wasm } = await build(join(ROOT, "tests/hal/storage/assembly/script.ts"), {
  memoryBytes: 2 ** 20,
});

export const NOON_MS = Date.UTC(2026, 2, 1, 12);
export const TRACK = "track-2026-03-01-120000.gpx";

/** Starts the firmware afresh, and returns its line for each step. */
export async function run(card, steps, { settings, afterLine, ...options } = {}) {
  const lines = [];
  const { firmware } = load(wasm, {
    board: { storage: { card } },
    settings: { ...settingsFor(steps), ...settings },
    onPrint: (line) => (lines.push(line), afterLine?.(lines.length)),
    onDeviceError: () => {},
    ...options,
  });
  await firmware.run();
  firmware.stop();
  return lines;
}

/** Runs the steps on each card in turn. One start of the firmware serves thousands. */
export async function runEach(cards, steps) {
  let turn = 0;
  const slot = new Proxy({}, { get: (_, call) => cards[turn][call].bind(cards[turn]) });
  const afterLine = (count) => (turn = Math.floor(count / steps.length));
  const lines = await run(slot, steps, { settings: { rounds: cards.length }, afterLine });
  return cards.map((_, index) => lines.slice(index * steps.length, (index + 1) * steps.length));
}

export const repairEach = async (cards) => (await runEach(cards, ["repair"])).flat();

export const cardWith = (files, options) => new SimulatedStorage({ files, ...options });
export const copyOf = (card, options) => cardWith(Object.fromEntries(card.files()), options);
export const textsOn = (card) =>
  Object.fromEntries(
    [...card.files()].map(([name, bytes]) => [name, Buffer.from(bytes).toString()]),
  );

/** The part of the GPX 1.1 schema that a recorder has use for: each element's children, in order. */
const CHILDREN = {
  gpx: /^(trk )*$/,
  trk: /^(name )?(trkseg )*$/,
  trkseg: /^(trkpt )*$/,
  trkpt: /^(ele )?(time )?$/,
};

function must(isTrue, what) {
  if (!isTrue) throw new Error(`not GPX 1.1: ${what}`);
}

function decimal(text) {
  must(/^-?\d+(\.\d+)?$/.test(text), `the decimal "${text}"`);
  return Number(text);
}

function childrenOf({ name, children }) {
  const elements = children.filter(({ type }) => type === "element");
  must(CHILDREN[name].test(elements.map((child) => `${child.name} `).join("")), `in <${name}>`);
  must(
    children.every((child) => child.type === "element" || child.text.trim() === ""),
    `text in <${name}>`,
  );
  return elements;
}

function pointOf(element) {
  const { ele, time } = Object.fromEntries(
    childrenOf(element).map(({ name, text }) => [name, text]),
  );
  const [latitude, longitude] = [element.attributes.lat, element.attributes.lon].map(decimal);
  must(Math.abs(latitude) <= 90 && longitude >= -180 && longitude < 180, "a coordinate");
  must(time === undefined || /^\d{4}(-\d\d){2}T\d\d(:\d\d){2}(\.\d+)?Z$/.test(time), time);
  return [latitude, longitude, ele === undefined ? NaN : decimal(ele), time ? Date.parse(time) : 0];
}

/** Reads a file of one track, and throws unless it is valid. Points are as the arguments of `add`. */
export function readTrack(text) {
  const { root } = parseXml(text);
  const { version, creator, xmlns } = root.attributes;
  must(root.name === "gpx" && version === "1.1" && creator, "the root");
  must(xmlns === "http://www.topografix.com/GPX/1/1", "the namespace");
  const [track, ...others] = childrenOf(root);
  must(others.length === 0, "more than one track");
  const [name, ...segments] = childrenOf(track);
  const points = segments.map((segment) => childrenOf(segment).map(pointOf));
  return { title: name.text, segments: points, points: points.flat() };
}
