import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { REPORTS } from "../../../../tools/generate/bno08x/reports.js";

it("the manual lists each report's id and values in the order of their slots", () => {
  const rows = readFileSync(
    new URL("../../../../docs/reference/sensors.md", import.meta.url),
    "utf8",
  )
    .split("\n")
    .map((line) => line.split("|").slice(1, 4).join(" "))
    .filter((row) => /^ `\w+`[ †]+(0x|none)/.test(row))
    .map((row) => row.replace(/\[\d+\]/, "").match(/\w+/g));
  expect(rows).toEqual(
    REPORTS.map(({ name, id, fields }) => [
      name,
      id === 0 ? "none" : `0x${id.toString(16).toUpperCase().padStart(2, "0")}`,
      ...fields
        .toSorted((a, b) => Number(a.type === "u32") - Number(b.type === "u32"))
        .map((field) => field.name),
    ]),
  );
});
