// A device in sysfs is a folder of small text files, its attributes.

import {
  accessSync,
  constants,
  existsSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { failure, invalid } from "../../checks.js";
import type { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { errorName, fromKernel, type Meanings } from "../system/errors.js";

export interface FolderKind {
  /** With its article: "a PWM chip". */
  noun: string;
  example: string;
  /** The names of such folders. */
  names: RegExp;
  howToEnable: string;
  /** For a udev rule. */
  subsystem: string;
  meanings: Meanings;
}

function siblings(path: string, kind: FolderKind): string[] {
  try {
    const names = readdirSync(dirname(path)).filter((name) => kind.names.test(name));
    return names.sort().map((name) => join(dirname(path), name));
  } catch {
    return [];
  }
}

export class Folder {
  private isClosed = false;

  constructor(
    readonly path: string,
    private readonly kind: FolderKind,
  ) {
    if (typeof path !== "string" || path === "")
      throw invalid(`${kind.noun} is given by its path, such as ${kind.example}`);
  }

  /** The names of its attributes. Throws, with the cure, if it is no such folder. */
  list(): string[] {
    try {
      return readdirSync(this.path);
    } catch (cause) {
      if (errorName(cause) === "ENOTDIR") throw this.wrongKind();
      if (errorName(cause) !== "ENOENT") throw this.explain(cause, `open ${this.path}`);
      const others = siblings(this.path, this.kind);
      const choice =
        others.length > 0 ? `Use ${others.join(" or ")}, or else` : "None was found, so";
      const reason = `there is no such device. ${choice} ${this.kind.howToEnable}`;
      throw failure(Status.NotFound, `open ${this.path}`, reason, cause);
    }
  }

  wrongKind(): TickworkError {
    const reason = `it is not ${this.kind.noun}; give a folder such as ${this.kind.example}`;
    return failure(Status.InvalidArgument, `open ${this.path}`, reason);
  }

  has(name: string): boolean {
    return existsSync(join(this.path, name));
  }

  requireWritable(name: string): void {
    this.use("write to", name, (file) => accessSync(file, constants.W_OK));
  }

  text(name: string): string {
    return this.use("read", name, (file) => readFileSync(file, "utf8").trim());
  }

  number(name: string): number {
    return this.parse(name, this.text(name));
  }

  /** For an attribute that the driver takes its time over. */
  async slowNumber(name: string): Promise<number> {
    const text = await this.use("read", name, (file) => readFile(file, "utf8")).catch((cause) => {
      throw this.explain(cause, `read ${join(this.path, name)}`);
    });
    return this.parse(name, text.trim());
  }

  write(name: string, value: number | string): void {
    this.use(`write ${value} to`, name, (file) => writeFileSync(file, `${value}\n`));
  }

  requireOpen(): void {
    if (this.isClosed) throw failure(Status.Closed, `use ${this.path}`, "it has been closed");
  }

  close(): void {
    this.isClosed = true;
  }

  private use<Result>(verb: string, name: string, call: (file: string) => Result): Result {
    this.requireOpen();
    const file = join(this.path, name);
    try {
      return call(file);
    } catch (cause) {
      throw this.explain(cause, `${verb} ${file}`);
    }
  }

  private parse(name: string, text: string): number {
    if (text !== "" && Number.isFinite(Number(text))) return Number(text);
    const reason = `it holds "${text}", which is no number`;
    throw failure(Status.BadReply, `read ${join(this.path, name)}`, reason);
  }

  private explain(cause: unknown, action: string): TickworkError {
    // An attribute is no device node, so a rule's GROUP and MODE do not reach it.
    const run = "/bin/sh -c 'chgrp -R gpio /sys%p && chmod -R g+rw /sys%p'";
    const rule = `SUBSYSTEM=="${this.kind.subsystem}", RUN+="${run}"`;
    const cure = `Give it to a group with the udev rule \`${rule}\`, then run \`sudo usermod -aG gpio $USER\` and log in again`;
    return fromKernel(cause, action, {
      ENOENT: [Status.Disconnected, "the device is gone; plug it in or load its driver again"],
      EACCES: [Status.PermissionDenied, `permission denied. ${cure}`],
      EROFS: [
        Status.PermissionDenied,
        "/sys is read-only here; mount it writable in the container",
      ],
      ...this.kind.meanings,
    });
  }
}
