// Turns the options of `run` into what a WASI runtime can give.

import { existsSync, mkdirSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import { UsageError } from "../usage.js";
import type { WasiProgram } from "./runtimes.js";

type Settings = WasiProgram["settings"];

const NEEDS_A_HOST = [
  ...["board", "trace", "record", "tasks", "screenshot", "route", "waypoints"],
  ...["restart", "watchdog", "keep", "watch"],
  ...["address", "interrupt", "reset", "wake", "chipSelect", "configuration"],
];

export function refuseHostOptions(options: object): void {
  const given = Object.entries(options).find(
    ([name, value]) => NEEDS_A_HOST.includes(name) && value !== undefined,
  );
  if (given === undefined) return;
  const flag = given[0].replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`);
  throw new UsageError(`--${flag} needs a JavaScript host, so it cannot go with a WASI runtime`);
}

/** Opens the folder of each device that the settings name. A runtime follows no link out of one. */
export function withFolders(settings: Settings): Omit<WasiProgram, "file"> {
  const folders = new Set<string>();
  const placed = { ...settings };
  for (const [name, value] of Object.entries(settings)) {
    const isStorage = /^storage\./i.test(name);
    const path = String(value);
    if (!isStorage && (!/^(uart\.|console\.input$)/i.test(name) || path === "stdio")) continue;
    if (!isStorage && !existsSync(path))
      throw new Error(`the setting ${name} names ${path}, which does not exist`);
    if (isStorage) mkdirSync(path, { recursive: true });
    const place = realpathSync(path);
    placed[name] = place;
    folders.add(isStorage ? place : dirname(place));
  }
  return { settings: placed, folders: [...folders] };
}
