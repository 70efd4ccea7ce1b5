// docs/reference/board.md gives the format.

import { JsonFile } from "./json-file.js";

const BOARD_FILE_VERSION = 1;

/** What its sections hold is checked as they are opened. */
export function readBoardFile(name: string, bytes: Uint8Array): JsonFile {
  const file = new JsonFile(name, bytes);
  const { version } = file.content;
  if (version === BOARD_FILE_VERSION) return file;
  const isLater = typeof version === "number" && version > BOARD_FILE_VERSION;
  const reason = isLater
    ? `${version} needs a later Tickwork`
    : `must be the number ${BOARD_FILE_VERSION}`;
  throw file.mistake(["version"], ` ${reason}`);
}
