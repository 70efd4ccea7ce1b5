import { createReadStream } from "node:fs";
import { failure } from "../../checks.js";
import { messageOf } from "../../errors.js";
import { mebibytes, MIB } from "../../formats/text/sizes.js";
import { Status } from "../../generated/base.js";

const LARGEST_BYTES = MIB;

/** The limit is on what is read, since a pipe or a device has no size to ask for. */
export async function readSmallFile(path: string, kind: string): Promise<Uint8Array> {
  const action = `read the ${kind} ${path}`;
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of createReadStream(path, { end: LARGEST_BYTES }))
      chunks.push(chunk as Buffer);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    // Such as "ENOENT: no such file or directory, open 'board.json'".
    const systemWords = /^E[A-Z]+: ([^,]+),/.exec(messageOf(error))?.[1];
    const reason = code === "EISDIR" ? "it is a folder" : systemWords;
    throw failure(Status.NotFound, action, reason ?? messageOf(error), error);
  }
  const bytes = Buffer.concat(chunks);
  if (bytes.length <= LARGEST_BYTES) return bytes;
  const reason = `it is larger than the limit of ${mebibytes(LARGEST_BYTES)}`;
  throw failure(Status.TooLarge, action, reason);
}
