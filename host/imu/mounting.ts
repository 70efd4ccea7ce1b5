// A square mounting, written as the directions in which the chip's x, y and z axes point.

import { refuse } from "../checks.js";

const AXES = ["x", "y", "z"];
/** A BNO08x's data sheet names the body's axes by where they point when it lies flat, facing north. */
const WORDS = new Map(
  Object.entries({ x: 1, y: 2, z: 3, east: 1, north: 2, up: 3, west: -1, south: -2, down: -3 }),
);

/** 1, 2 and 3 are the body's x, y and z, and a negative number is the opposite way. */
export type Directions = [x: number, y: number, z: number];

function directionOf(word: string): number {
  const [, sign, name = ""] = /^([-−+]?)(.*)$/su.exec(word) ?? [];
  return (WORDS.get(name) ?? NaN) * (sign === "-" || sign === "−" ? -1 : 1);
}

export function parseMounting(text: unknown): Directions {
  const words =
    typeof text === "string"
      ? text
          .trim()
          .toLowerCase()
          .split(/[\s,]+/)
      : [];
  const directions = words.map(directionOf);
  const [x = NaN, y = NaN, z = NaN] = directions;
  const shown = JSON.stringify(text);
  if (directions.length !== 3 || Number.isNaN(x + y + z))
    refuse(`a mounting says where the chip's x, y and z point, such as "y,-x,z", not ${shown}`);
  if (new Set(directions.map(Math.abs)).size < 3)
    refuse(`the mounting ${shown} puts two of the chip's axes on one line`);
  const isCyclic = (Math.abs(y) - Math.abs(x) + 3) % 3 === 1;
  if (isCyclic !== x * y * z > 0)
    refuse(
      `the mounting ${shown} is a mirror image: with that x and y, z points along ${spell(-z)}`,
    );
  return [x, y, z];
}

function spell(direction: number): string {
  return `${direction < 0 ? "-" : ""}${AXES[Math.abs(direction) - 1]}`;
}

/** In the one spelling that firmware reads. */
export function mountingSetting(text: unknown): string {
  return parseMounting(text).map(spell).join();
}
